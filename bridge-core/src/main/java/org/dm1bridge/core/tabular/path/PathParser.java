package org.dm1bridge.core.tabular.path;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeElementDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.AbsenceTerms;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Cue;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Compiles paths and conditions, and checks each name in them against FHIR R4. */
public final class PathParser {
  private static final List<String> FUNCTIONS =
      List.of("extension", "where", "ofType", "first", "resolve", "exists", "empty", "memberOf");

  private final Tokenizer tokens;
  private final Terminology terminology;
  private final @Nullable ElementType each;

  private PathParser(String text, Terminology terminology, @Nullable ElementType each) {
    tokens = new Tokenizer(text);
    this.terminology = terminology;
    this.each = each;
  }

  /**
   * Compiles a path that starts at an element of the root type.
   *
   * @param each the type of {@code %each}, where it may be used
   * @throws BridgeException that says what is wrong and suggests the nearest name
   */
  public static ElementPath path(
      String text, ElementType root, @Nullable ElementType each, Terminology terminology) {
    PathParser parser = new PathParser(text, terminology, each);
    ElementPath path = parser.path(root);
    parser.tokens.expectEnd();
    return path;
  }

  /** Compiles a condition, in the manner of {@link #path}. */
  public static ElementCondition criterion(
      String text, ElementType root, @Nullable ElementType each, Terminology terminology) {
    PathParser parser = new PathParser(text, terminology, each);
    ElementCondition condition = parser.either(root);
    parser.tokens.expectEnd();
    return condition;
  }

  private ElementCondition either(ElementType root) {
    return tokens.logical(() -> term(root), ElementCondition.And::new, ElementCondition::or);
  }

  private ElementCondition term(ElementType root) {
    ElementCondition term =
        tokens.takes("(") ? tokens.nested(() -> either(root)) : test(path(root), root);
    return tokens.takes(".not()") ? term.not() : term;
  }

  private ElementCondition test(ElementPath path, ElementType root) {
    if (tokens.takes(".exists()")) {
      return any(path, found -> !found.isEmpty());
    }
    if (tokens.takes(".empty()")) {
      return any(path, found -> !found.isEmpty()).not();
    }
    if (tokens.takes(".memberOf(")) {
      CodeList list = terminology.list(tokens.nested(tokens::value));
      return any(path, found -> list.matching(found) != null);
    }
    if (tokens.takes(".statesAbsence()")) {
      AbsenceTerms terms = terminology.absence();
      return any(
          path, found -> found instanceof CodeableConcept concept && terms.isStatedBy(concept));
    }
    if (tokens.takes(".deniesItsCode()")) {
      AbsenceTerms terms = terminology.absence();
      return any(
          path, found -> found instanceof CodeableConcept concept && terms.deniesItsCode(concept));
    }
    if (tokens.takes(".says(")) {
      Cue cue = terminology.cue(tokens.nested(tokens::value));
      return any(path, found -> found instanceof CodeableConcept concept && cue.isIn(concept));
    }
    if (tokens.takes(".isUnnamed()")) {
      return any(path, new UnnamedPredicate(terminology));
    }
    if (tokens.takes(".agreeOn(")) {
      return new AgreementCondition(path, tokens.nested(() -> path(path.type())));
    }
    if (tokens.takes(".startsWith(")) {
      String start = tokens.nested(tokens::value);
      return any(path, found -> Objects.toString(found.primitiveValue(), "").startsWith(start));
    }
    if (tokens.takes(".isHighestOf(")) {
      return tokens.nested(() -> highest(path, root));
    }
    boolean differs = tokens.takes("!=");
    if (!differs && !tokens.takes("=")) {
      throw tokens.expected("=, !=, .exists(), .empty() or .memberOf()");
    }
    ElementCondition equals =
        new ElementCondition.Equals(
            path, Literal.of(tokens.value(), path.type(), terminology.systems()));
    return differs ? equals.not() : equals;
  }

  private ElementCondition highest(ElementPath path, ElementType root) {
    ElementCondition peers = either(root);
    tokens.expect(",");
    String least = tokens.word();
    if (!least.matches("[0-9]{1,9}")) {
      throw tokens.expected("a number from 0");
    }
    return new HighestCondition(path, peers, Integer.parseInt(least));
  }

  private static ElementCondition any(ElementPath path, Predicate<Base> test) {
    return (element, scope) -> {
      for (Base found : path.select(element, scope)) {
        if (test.test(found)) {
          return true;
        }
      }
      return false;
    };
  }

  private ElementPath path(ElementType root) {
    int start = tokens.position();
    List<PathStep> steps = new ArrayList<>();
    List<ElementPath.Segment> segments = new ArrayList<>();
    if (tokens.takes("%patient")) {
      steps.add(new PathStep.Subject(ElementType.ofResource("Patient")));
      segments.add(new ElementPath.Segment("%patient", "%patient"));
    } else if (tokens.takes("%each")) {
      if (each == null) {
        throw TableMistakes.of(
            "this path needs a row for the same resource whose convert is \"each\".");
      }
      steps.add(new PathStep.Each(each));
      segments.add(ElementPath.EACH);
    } else if (!tokens.takes("$this") && !(root.is(Resource.class) && tokens.takes(root.name()))) {
      segments.add(step(root, steps));
    }
    while (!tokens.sees(".exists()")
        && !tokens.sees(".empty()")
        && !tokens.sees(".memberOf(")
        && !tokens.sees(".statesAbsence()")
        && !tokens.sees(".deniesItsCode()")
        && !tokens.sees(".says(")
        && !tokens.sees(".isUnnamed()")
        && !tokens.sees(".agreeOn(")
        && !tokens.sees(".startsWith(")
        && !tokens.sees(".isHighestOf(")
        && tokens.takes(".")) {
      segments.add(step(root, steps));
    }
    return new ElementPath(tokens.since(start), root, segments, steps);
  }

  private ElementPath.Segment step(ElementType root, List<PathStep> steps) {
    int start = tokens.position();
    ElementType from = steps.isEmpty() ? root : steps.get(steps.size() - 1).type();
    String name = tokens.word();
    if (!tokens.takes("(")) {
      steps.add(child(from, name));
    } else {
      switch (name) {
        case "extension" -> steps.add(extension(from, tokens.nested(tokens::value)));
        case "resolve" -> steps.add(resolve(from));
        case "ofType" -> steps.add(ofType(steps));
        case "where" ->
            steps.add(popChild(steps, name).filtered(tokens.nested(() -> either(from))));
        case "first" -> steps.add(popChild(steps, name).at(tokens.nested(() -> 0)));
        default ->
            throw TableMistakes.unknown(name, "a function that a path can use here", FUNCTIONS);
      }
    }
    if (tokens.takes("[")) {
      String index = tokens.word();
      if (!index.matches("[0-9]{1,4}")) {
        throw tokens.expected("a number from 0");
      }
      tokens.expect("]");
      steps.add(popChild(steps, "[]").at(Integer.parseInt(index)));
    }
    return new ElementPath.Segment(name, tokens.since(start));
  }

  /** Takes back the last step, for a function to refine it. */
  private static ChildStep popChild(List<PathStep> steps, String function) {
    if (!steps.isEmpty() && steps.remove(steps.size() - 1) instanceof ChildStep child) {
      return child;
    }
    throw TableMistakes.of(function + " must follow the name of an element.");
  }

  private static ChildStep child(ElementType from, String name) {
    if (!from.isKnown()) {
      throw TableMistakes.of(
          "say which type has \"" + name + "\", as in value.ofType(Quantity)." + name + ".");
    }
    BaseRuntimeChildDefinition child = from.children().get(name);
    if (child == null) {
      String hint = Names.didYouMean(name, from.children().keySet());
      throw TableMistakes.of(from.name() + " has no element \"" + name + "\"." + hint);
    }
    if (name.equals("modifierExtension")) {
      throw TableMistakes.of("a table cannot use a modifier extension.");
    }
    ElementType type =
        child.getValidChildNames().contains(name)
            ? new ElementType(child.getChildByName(name), child.getInstanceConstructorArguments())
            : ElementType.OPEN;
    return new ChildStep(ElementLayout.of(from.javaClass()).named(name), "", type, "", null, -1);
  }

  private static ChildStep extension(ElementType from, String name) {
    if (name.isEmpty() || (from.is(Resource.class) && !from.is(DomainResource.class))) {
      throw TableMistakes.of("there can be no extension \"" + name + "\" here.");
    }
    // The parts of a complex extension go by their bare names.
    String url = name.contains(":") || from.is(Extension.class) ? name : Fhir.extension(name);
    ElementType type = new ElementType(Fhir.context().getElementDefinition(Extension.class), null);
    return new ChildStep(null, url, type, "", null, -1);
  }

  private PathStep resolve(ElementType from) {
    tokens.expect(")");
    if (!from.is(Reference.class)) {
      throw TableMistakes.of("resolve() must follow a Reference.");
    }
    return new PathStep.Resolve(ElementType.OPEN);
  }

  private PathStep ofType(List<PathStep> steps) {
    if (steps.isEmpty()) {
      throw TableMistakes.of("ofType must follow the name of an element.");
    }
    String name = tokens.nested(tokens::word);
    if (steps.get(steps.size() - 1) instanceof PathStep.Resolve) {
      steps.remove(steps.size() - 1);
      return new PathStep.Resolve(ElementType.ofResource(name));
    }
    ChildStep choice = popChild(steps, "ofType");
    ElementLayout.Child field = choice.field();
    if (field == null || choice.type().isKnown()) {
      throw TableMistakes.of(
          "this element is always a %s, so leave out ofType(%s)."
              .formatted(choice.type().name(), name));
    }
    BaseRuntimeChildDefinition child = field.definition();
    Map<String, BaseRuntimeElementDefinition<?>> types = new HashMap<>();
    for (String typed : child.getValidChildNames()) {
      BaseRuntimeElementDefinition<?> definition = child.getChildByName(typed);
      if (typed.equalsIgnoreCase(child.getElementName() + definition.getName())) {
        types.put(definition.getName(), definition);
      }
    }
    if (!types.containsKey(name)) {
      String hint = Names.didYouMean(name, types.keySet());
      throw TableMistakes.of(child.getElementName() + " cannot be a \"" + name + "\"." + hint);
    }
    ElementType type = new ElementType(types.get(name), null);
    return new ChildStep(field, "", type, name.intern(), choice.where(), choice.index());
  }
}
