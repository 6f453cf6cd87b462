package org.dm1bridge.core.tabular.path;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeElementDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Names;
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
    ElementCondition criterion = parser.either(root);
    parser.tokens.expectEnd();
    return criterion;
  }

  private ElementCondition either(ElementType root) {
    ElementCondition criterion = both(root);
    while (tokens.takes("or")) {
      criterion = new ElementCondition.Or(criterion, both(root));
    }
    return criterion;
  }

  private ElementCondition both(ElementType root) {
    ElementCondition criterion = term(root);
    while (tokens.takes("and")) {
      criterion = new ElementCondition.And(criterion, term(root));
    }
    return criterion;
  }

  private ElementCondition term(ElementType root) {
    ElementCondition term =
        tokens.takes("(") ? tokens.nested(() -> either(root)) : test(path(root));
    return tokens.takes(".not()") ? new ElementCondition.Not(term) : term;
  }

  private ElementCondition test(ElementPath path) {
    if (tokens.takes(".exists()")) {
      return new ElementCondition.Exists(path);
    }
    if (tokens.takes(".empty()")) {
      return new ElementCondition.Not(new ElementCondition.Exists(path));
    }
    if (tokens.takes(".memberOf(")) {
      return new ElementCondition.MemberOf(path, terminology.list(tokens.nested(tokens::value)));
    }
    boolean differs = tokens.takes("!=");
    if (!differs && !tokens.takes("=")) {
      throw tokens.expected("=, !=, .exists(), .empty() or .memberOf()");
    }
    ElementCondition equals =
        new ElementCondition.Equals(
            path, Literal.of(tokens.value(), path.type(), terminology.systems()));
    return differs ? new ElementCondition.Not(equals) : equals;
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
        case "ofType" -> steps.add(ofType(pop(steps, name), tokens.nested(tokens::word)));
        case "where" ->
            steps.add(where(childOf(pop(steps, name), name), tokens.nested(() -> either(from))));
        case "first" -> steps.add(indexed(childOf(pop(steps, name), name), tokens.nested(() -> 0)));
        default ->
            throw TableMistakes.of(
                "\""
                    + name
                    + "\" is not a function that a path can use here."
                    + Names.didYouMean(name, FUNCTIONS));
      }
    }
    if (tokens.takes("[")) {
      String index = tokens.word();
      if (!index.matches("[0-9]{1,4}")) {
        throw tokens.expected("a number from 0");
      }
      tokens.expect("]");
      steps.add(indexed(childOf(pop(steps, "[]"), "[]"), Integer.parseInt(index)));
    }
    return new ElementPath.Segment(name, tokens.since(start));
  }

  private static PathStep pop(List<PathStep> steps, String function) {
    if (steps.isEmpty()) {
      throw TableMistakes.of(function + " must follow the name of an element.");
    }
    return steps.remove(steps.size() - 1);
  }

  private static ChildStep childOf(PathStep step, String function) {
    if (step instanceof ChildStep child) {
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
      throw TableMistakes.of(
          from.name()
              + " has no element \""
              + name
              + "\"."
              + Names.didYouMean(name, from.children().keySet()));
    }
    if (name.equals("modifierExtension")) {
      throw TableMistakes.of("a table cannot use a modifier extension.");
    }
    ElementType type =
        child.getValidChildNames().contains(name)
            ? new ElementType(child.getChildByName(name), child.getInstanceConstructorArguments())
            : ElementType.OPEN;
    return new ChildStep(from.shape().named(name), "", type, "", null, -1);
  }

  private static ChildStep extension(ElementType from, String name) {
    if (name.isEmpty() || (from.is(Resource.class) && !from.is(DomainResource.class))) {
      throw TableMistakes.of("there can be no extension \"" + name + "\" here.");
    }
    // The parts of a complex extension go by their bare names.
    String url = name.contains(":") || from.is(Extension.class) ? name : Fhir.extension(name);
    return new ChildStep(
        null,
        url,
        new ElementType(Fhir.context().getElementDefinition(Extension.class), null),
        "",
        null,
        -1);
  }

  private PathStep resolve(ElementType from) {
    tokens.expect(")");
    if (!from.is(Reference.class)) {
      throw TableMistakes.of("resolve() must follow a Reference.");
    }
    return new PathStep.Resolve(ElementType.OPEN);
  }

  private static PathStep ofType(PathStep step, String name) {
    if (step instanceof PathStep.Resolve) {
      return new PathStep.Resolve(ElementType.ofResource(name));
    }
    ChildStep choice = childOf(step, "ofType");
    ElementLayout.Child field = choice.field();
    if (field == null || choice.type().isKnown()) {
      throw TableMistakes.of(
          "this element is always a "
              + choice.type().name()
              + ", so leave out ofType("
              + name
              + ").");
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
      throw TableMistakes.of(
          child.getElementName()
              + " cannot be a \""
              + name
              + "\"."
              + Names.didYouMean(name, types.keySet()));
    }
    return new ChildStep(
        field,
        "",
        new ElementType(types.get(name), null),
        name.intern(),
        choice.where(),
        choice.index());
  }

  private static ChildStep where(ChildStep step, ElementCondition criterion) {
    ElementCondition all =
        step.where() == null ? criterion : new ElementCondition.And(step.where(), criterion);
    return new ChildStep(step.field(), step.url(), step.type(), step.ofType(), all, step.index());
  }

  private static ChildStep indexed(ChildStep step, int index) {
    return new ChildStep(step.field(), step.url(), step.type(), step.ofType(), step.where(), index);
  }
}
