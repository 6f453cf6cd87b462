package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainRoute;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.StringType;

/**
 * Finds the resources of the domain tables that take what a form writes. It shows them an example
 * of each code and category that the form allows, and they answer as they do in a conversion.
 */
final class Routes {
  /**
   * The way of one example.
   *
   * @param codeField the field that gives its code, or ""
   */
  record Route(String codeField, List<DomainRoute> takers) {
    /** History is the next domain's if it is recent, and what joins its row goes with it. */
    boolean dependsOnDates() {
      return takers.stream().anyMatch(taker -> taker.mode() == DomainRoute.Mode.HISTORY)
          || takers.stream().filter(taker -> taker.mode() == DomainRoute.Mode.JOIN).count() > 1;
    }
  }

  /** The types whose domain depends on their content. Any other goes to all that take its type. */
  private static final Set<String> ROUTED = Set.of("Observation", "Condition", "Encounter");

  private static final Pattern OWN_EXTENSION = Pattern.compile("extension\\('([\\w-]+)'\\)");

  private final Terminology terminology;
  private final DomainTables domains;
  private final TestCodeTable tests;
  private final SubjectRecord nobody = new SubjectRecord(Study.NONE, "example");

  Routes(Terminology terminology, DomainTables domains, TestCodeTable tests) {
    this.terminology = terminology;
    this.domains = domains;
    this.tests = tests;
  }

  List<Route> of(FormSlot slot) {
    if (!ROUTED.contains(slot.type())) {
      return List.of(new Route("", domains.takers(slot.type())));
    }
    List<Route> routes = new ArrayList<>();
    for (TableRow row : slot.at("code")) {
      codings(row).forEach(code -> addRoutes(slot, FormSlot.fieldOf(row), code, routes));
    }
    if (routes.isEmpty()) {
      addRoutes(slot, "", new Coding(), routes);
    }
    return routes.stream().distinct().toList();
  }

  private void addRoutes(FormSlot slot, String codeField, Coding code, List<Route> routes) {
    List<Coding> fixed = new ArrayList<>();
    List<Coding> chosen = new ArrayList<>();
    for (TableRow row : slot.at("category")) {
      (FormSlot.fieldOf(row).isEmpty() ? fixed : chosen).addAll(codings(row));
    }
    CdiscTest test =
        slot.type().equals("Observation") ? tests.listed(new CodeableConcept(code)) : null;
    String listed = test == null || domains.named(test.domain()) == null ? "" : test.domain();
    for (Coding category : chosen.isEmpty() ? List.of(new Coding()) : chosen) {
      DomainResource example =
          example(slot, code, Stream.concat(fixed.stream(), Stream.of(category)).toList());
      routes.add(new Route(codeField, takers(example, listed)));
    }
  }

  private static DomainResource example(FormSlot slot, Coding code, List<Coding> categories) {
    DomainResource example =
        (DomainResource) Fhir.context().getResourceDefinition(slot.type()).newInstance();
    if (!slot.type().equals("Encounter")) {
      example.setProperty("code", new CodeableConcept(code));
      categories.forEach(
          category -> example.setProperty("category", new CodeableConcept(category)));
    }
    for (TableRow row : slot.rows()) {
      Matcher extension = OWN_EXTENSION.matcher(row.get("path"));
      if (extension.lookingAt()) {
        example.addExtension(Fhir.extension(extension.group(1)), new StringType("example"));
      }
    }
    return example;
  }

  /** A row's constant, its choices, or a code of its system for each domain that lists one. */
  private List<Coding> codings(TableRow row) {
    if (FormSlot.fieldOf(row).isEmpty()) {
      String code = row.get("value").split("\\|", 2)[0];
      int hash = code.lastIndexOf('#');
      return hash < 0
          ? List.of()
          : List.of(coding(code.substring(0, hash), code.substring(hash + 1)));
    }
    String codes = row.get("codes");
    if (row.get("convert").equals("term")) {
      Map<String, Coding> byDomain = new LinkedHashMap<>(Map.of("", coding(codes, "unlisted")));
      terminology.files().rows("cdisc/lookup/tests.csv").stream()
          .filter(test -> test.get("system").equals(codes))
          .forEach(
              test -> byDomain.putIfAbsent(test.get("domain"), coding(codes, test.get("code"))));
      return List.copyOf(byDomain.values());
    }
    try {
      return terminology.list(codes).choices().stream()
          .map(choice -> coding(choice.system(), choice.code()))
          .toList();
    } catch (BridgeException notAList) {
      return List.of(coding(codes, "unlisted"));
    }
  }

  private Coding coding(String system, String code) {
    return new Coding(terminology.systems().url(system), code, null);
  }

  /** As Router chooses, except that dates are unknown: history may also be the next domain's. */
  private List<DomainRoute> takers(DomainResource example, String listed) {
    List<DomainRoute> all = domains.takers(example.fhirType());
    List<DomainRoute> matching =
        all.stream().filter(taker -> taker.slot().matches(example, nobody)).toList();
    List<DomainRoute> found =
        new ArrayList<>(
            matching.stream().filter(taker -> taker.mode() == DomainRoute.Mode.JOIN).toList());
    boolean taken = !found.isEmpty();
    for (DomainRoute taker : all) {
      boolean matches = matching.contains(taker);
      boolean own = taker.domain().name().equals(listed);
      boolean takes =
          switch (taker.mode()) {
            case MATCHING, HISTORY, ANSWERS -> !taken && matches;
            case TESTS -> !taken && (listed.isEmpty() ? matches : own);
            case LISTED_TESTS -> !taken && own;
            case ALSO, LAST -> matches;
            case WITH, JOIN -> false;
          };
      if (takes) {
        found.add(taker);
        taken |=
            !Set.of(DomainRoute.Mode.HISTORY, DomainRoute.Mode.ALSO, DomainRoute.Mode.LAST)
                .contains(taker.mode());
        if (taker.mode() == DomainRoute.Mode.TESTS
            || taker.mode() == DomainRoute.Mode.LISTED_TESTS) {
          taker.domain().takers().stream()
              .filter(other -> other.mode() == DomainRoute.Mode.WITH)
              .forEach(found::add);
        }
      }
    }
    return found;
  }
}
