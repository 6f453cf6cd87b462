package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.table.SdtmMode;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.Literal;
import org.dm1bridge.core.tabular.route.Route;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Shows the conversion's router an example of each code and category that a form can write. */
final class ExampleRouter {
  /**
   * The routes of one example.
   *
   * @param codeField the field that gives its code, or ""
   */
  record Outcome(String codeField, List<Route> routes) {
    /** History is the next domain's if it is recent, and what joins its row goes with it. */
    boolean dependsOnDates() {
      return routes.stream().anyMatch(route -> route.mode() == SdtmMode.HISTORY)
          || routes.stream().filter(Route::isJoin).count() > 1;
    }
  }

  /** The types whose domain a form settles. Any other may go by each route of its type. */
  private static final Set<String> SETTLED_BY_FORM =
      Set.of("Observation", "Condition", "Encounter");

  private final Terminology terminology;
  private final Tabulator tabulator;

  ExampleRouter(Terminology terminology, Tabulator tabulator) {
    this.terminology = terminology;
    this.tabulator = tabulator;
  }

  List<Outcome> outcomes(FormResource resource) {
    if (!SETTLED_BY_FORM.contains(resource.type())) {
      return List.of(new Outcome("", tabulator.domains().tables().routes(resource.type())));
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (MappingRule rule : resource.at("code")) {
      codings(rule).forEach(code -> route(resource, rule, code, outcomes));
    }
    if (outcomes.isEmpty()) {
      route(resource, null, new Coding(), outcomes);
    }
    return outcomes.stream().distinct().toList();
  }

  private void route(
      FormResource resource, @Nullable MappingRule coder, Coding code, List<Outcome> outcomes) {
    String codeField = coder == null ? "" : coder.column();
    List<Coding> fixed = new ArrayList<>();
    List<Coding> chosen = new ArrayList<>();
    for (MappingRule rule : resource.at("category")) {
      (rule.column().isEmpty() ? fixed : chosen).addAll(categories(resource, rule, coder));
    }
    for (Coding category : chosen.isEmpty() ? List.of(new Coding()) : chosen) {
      List<Coding> categories = Stream.concat(fixed.stream(), Stream.of(category)).toList();
      outcomes.add(
          new Outcome(codeField, tabulator.possibleRoutes(example(resource, code, categories))));
    }
  }

  /** A rule's categories, without the choices under which the rule of the code does not apply. */
  private List<Coding> categories(
      FormResource resource, MappingRule rule, @Nullable MappingRule coder) {
    Predicate<UnaryOperator<String>> when = coder == null ? null : coder.when();
    if (when == null) {
      return codings(rule);
    }
    List<String> others = new ArrayList<>(List.of(""));
    resource
        .at("code")
        .forEach(other -> other.choices().forEach(choice -> others.add(choice.value())));
    List<Coding> possible =
        rule.choices().stream()
            .filter(
                choice ->
                    others.stream()
                        .anyMatch(
                            other ->
                                when.test(
                                    column ->
                                        column.equals(rule.column()) ? choice.value() : other)))
            .map(choice -> coding(choice.system(), choice.code()))
            .toList();
    return possible.isEmpty() ? codings(rule) : possible;
  }

  private static Resource example(FormResource resource, Coding code, List<Coding> categories) {
    DomainResource example = (DomainResource) ElementType.ofResource(resource.type()).create();
    if (!resource.type().equals("Encounter")) {
      example.setProperty("code", new CodeableConcept(code));
      categories.forEach(
          category -> example.setProperty("category", new CodeableConcept(category)));
    }
    for (MappingRule rule : resource.rules()) {
      ElementPath path = rule.path();
      if (path != null && !path.firstExtension().isEmpty()) {
        example.addExtension(path.firstExtension(), new StringType("example"));
      }
    }
    return example;
  }

  /** A rule's constant, its choices, or a code of its system for each domain that lists one. */
  private List<Coding> codings(MappingRule rule) {
    if (rule.column().isEmpty()) {
      Literal constant = rule.literal();
      return constant != null && constant.toElement() instanceof CodeableConcept concept
          ? concept.getCoding()
          : List.of();
    }
    if (!rule.choices().isEmpty()) {
      return rule.choices().stream().map(choice -> coding(choice.system(), choice.code())).toList();
    }
    String system = rule.codes();
    Map<String, Coding> byDomain = new LinkedHashMap<>(Map.of("", coding(system, "unlisted")));
    terminology.files().rows("cdisc/lookup/tests.csv").stream()
        .filter(test -> test.get("system").equals(system) && test.get("within").isEmpty())
        .forEach(
            test -> byDomain.putIfAbsent(test.get("domain"), coding(system, test.get("code"))));
    return List.copyOf(byDomain.values());
  }

  private Coding coding(String system, String code) {
    return new Coding(terminology.systems().url(system), code, null);
  }
}
