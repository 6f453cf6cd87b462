package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.SdtmMode;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ReferenceDate;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.tabular.path.PathScope;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;
import org.dm1bridge.core.tabular.route.Router;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Routes one subject's resources to domains, with SDTM's own rules as hooks of the engine's. */
public final class SdtmRouter extends Router<SdtmRow> {
  private static final Finding NO_TOPIC =
      Finding.warning(
          "record-without-term",
          "This record has neither a code nor a text that says what it is about, so it has no row. Enter one.");

  private static final Finding TWO_SIDES =
      Finding.warning(
          "conflicting-sides",
          "This test's code names one side of the body and its body site the other, so the row has no side. Correct one of them in the source.");

  private static final Finding TWO_SPECIMENS =
      Finding.warning(
          "conflicting-specimens",
          "This test's code names one kind of specimen and its Specimen another. The row has the Specimen's type. Correct one of them in the source.");

  private static final List<String> RESULT =
      List.of("--ORRES", "--STRESC", "--RESCD", "--RESSYS", "--REASND");

  private final DomainTables domains;
  private final AnswerRows answers;
  private final SubjectRows rows;
  private final FormVisits formVisits;
  private final ComponentRows parts;
  private final String referenceDate;
  private final PanelNames panels;
  private final List<Device> devices = new ArrayList<>(0);

  /** A router that adds the rows as the tables read them, before any derivation. */
  public SdtmRouter(
      DomainTables domains, TestCodeTable tests, AnswerRows answers, SubjectRows rows) {
    super(domains.tables(), rows);
    this.domains = domains;
    this.answers = answers;
    this.rows = rows;
    panels = new PanelNames(rows);
    parts = new ComponentRows(domains, tests, super::read);
    formVisits = new FormVisits(rows.record());
    SourceOverride stated = SourceOverride.on(rows.record().patient()).get("RFSTDTC");
    referenceDate = stated != null ? stated.value() : ReferenceDate.of(rows.record(), rows.study());
  }

  /** Routes every resource, and then adds what one resource says of another's row. */
  public void route() {
    run();
    devices.forEach(this::takeDevice);
    panels.apply();
  }

  @Override
  protected List<Route> routesOf(Resource resource) {
    List<Route> own = super.routesOf(resource);
    return own.isEmpty() ? domains.classRoutes(resource.fhirType()) : own;
  }

  @Override
  protected void take(Resource resource, List<Route> routes) {
    if (resource instanceof Device device && super.routesOf(device).isEmpty()) {
      devices.add(device);
    } else {
      super.take(resource, routes);
      panels.note(resource);
    }
  }

  /** A device has a row of use, unless statements have those, and rows that say what it is. */
  private void takeDevice(Device device) {
    DeviceHistory history = new DeviceHistory(device, rows, domains.deviceActions());
    String absent = history.whyAbsent();
    if (absent != null) {
      rows.explain(device, absent);
      return;
    }
    List<SdtmRow> identifiers = new ArrayList<>();
    for (Route route : routesOf(device)) {
      if (!route.slot().matches(device, rows.record())) {
        continue;
      }
      if (domains.of(route).position("USUBJID") < 0) {
        identifiers.addAll(read(route, device));
      } else if (!history.hasStatements()) {
        keep(device, read(route, device));
      }
    }
    history.date(device);
    identifiers.forEach(row -> rows.in(row.domain().name()).add(row));
  }

  @Override
  protected SdtmRow newRow(Route route, Resource resource, boolean imported) {
    // A field map's rows are collected data, in which everything is still to be derived.
    RowOrigin origin = imported ? RowOrigin.of(resource) : null;
    return new SdtmRow(domains.of(route), resource, origin != null && !origin.isMapped());
  }

  /** A listed test goes to its domain, whatever the conditions of the routes for tests say. */
  @Override
  protected Predicate<Route> selector(Resource resource) {
    if (resource instanceof DiagnosticReport report) {
      String domain = domainOf(report);
      return route ->
          route.slot().matches(report, rows.record())
              && (route.mode() != SdtmMode.LISTED_TESTS || route.table().name().equals(domain));
    }
    String listed = resource instanceof Observation observation ? listedDomain(observation) : null;
    return route ->
        (route.mode() == SdtmMode.LISTED_TESTS
                || (route.mode() == SdtmMode.TESTS && listed != null))
            ? route.table().name().equals(listed)
            : route.slot().matches(resource, rows.record());
  }

  /** The first domain that is listed with the report's code, a category of it, or no code. */
  private String domainOf(DiagnosticReport report) {
    CodeList listed = domains.reportDomains();
    Set<String> fitting =
        Stream.concat(Stream.of(report.getCode()), report.getCategory().stream())
            .flatMap(concept -> CodeableConcepts.given(concept).stream())
            .map(coding -> listed.withCode(String.valueOf(coding.getSystem()), coding.getCode()))
            .filter(Objects::nonNull)
            .map(CodeList.Choice::value)
            .collect(Collectors.toSet());
    return listed.choices().stream()
        .filter(choice -> fitting.contains(choice.value()) || choice.code().isEmpty())
        .map(CodeList.Choice::value)
        .findFirst()
        .orElse("");
  }

  /** A panel that is not listed goes where its listed components do. */
  private @Nullable String listedDomain(Observation observation) {
    CdiscTest test = parts.decidingTest(observation);
    return test == null || !domains.hasOwnTable(test.domain()) ? null : test.domain();
  }

  @Override
  protected List<SdtmRow> read(Route route, Resource resource) {
    return route.mode() == SdtmMode.ANSWERS && resource instanceof QuestionnaireResponse response
        ? answers.read(response, domains.of(route), route.slot(), rows)
        : super.read(route, resource);
  }

  @Override
  protected boolean takesParts(Route route) {
    return route.mode() != RouteMode.Standard.MATCHING;
  }

  @Override
  protected boolean hasParts(Resource resource) {
    return resource instanceof Observation observation && observation.hasComponent();
  }

  @Override
  protected @Nullable Predicate<SdtmRow> requirement(Route route) {
    return route.mode() == SdtmMode.HISTORY ? this::isHistory : null;
  }

  /** SDTM has no room in medical history for what starts or ends on or after the reference date. */
  private boolean isHistory(SdtmRow row) {
    String last = row.has("--ENDTC") ? row.get("--ENDTC") : row.get("--STDTC");
    return last.isEmpty()
        || referenceDate.isEmpty()
        || Times.isBefore(last, referenceDate)
        || (last.length() < referenceDate.length() && referenceDate.startsWith(last));
  }

  /** A row needs its topic, and a finding needs a result or the reason for having none. */
  @Override
  protected void keep(Resource resource, List<SdtmRow> read) {
    boolean kept = false;
    for (SdtmRow row : parts.place(resource, read)) {
      Domain domain = row.domain();
      if (domain.isFindings() && !ComponentRows.hasOutcome(row)) {
        continue;
      }
      if (!row.has(domain.topic()) && domain.variable("--SEQ") != null) {
        rows.report(NO_TOPIC, row, domain.topic());
        continue;
      }
      dropWhatIsInDoubt(row);
      if (resource instanceof Patient) {
        row.loadOverrides(rows.inputOf(resource));
      }
      rows.add(row);
      kept = true;
    }
    if (!kept && !(resource instanceof QuestionnaireResponse)) {
      rows.explain(resource, "it has no result or no term");
    }
  }

  /** A negated term is not known to go on, "masked" is no result, and two sides are no side. */
  private void dropWhatIsInDoubt(SdtmRow row) {
    if (row.get("_STATE").startsWith("ONGOING")
        && domains.tables().isInDoubt(row.resource(), new PathScope(rows.record(), null))) {
      row.set("_STATE", "UNKNOWN");
    }
    if (row.has("--NORES")) {
      RESULT.stream().filter(row::has).forEach(column -> row.set(column, ""));
    }
    if (row.has("_TESTSPEC")
        && row.has("_OWNSPEC")
        && !row.get("_TESTSPEC").equals(row.get("_OWNSPEC"))) {
      rows.report(TWO_SPECIMENS.quoting(row.get("--TEST")), row, "--SPEC");
      row.set("--SPEC", row.get("_SPECTYPE"));
    }
    String ofTest = row.get("_TESTLAT");
    if (!ofTest.isEmpty() && row.has("_SITELAT") && !ofTest.equals(row.get("_SITELAT"))) {
      rows.report(TWO_SIDES.quoting(row.get("--TEST")), row, "--LAT");
      if (row.get("--SCAT").equals(row.get("--LAT"))) {
        row.set("--SCAT", "");
      }
      row.set("--LAT", "");
    }
  }

  /** A row that says "this did not occur" comes back as such, although its resource is excluded. */
  @Override
  protected void keepImported(SdtmRow row, @Nullable String exclusion) {
    boolean kept = exclusion == null || rows.isComparison() || row.get("--OCCUR").equals("N");
    if (kept) {
      row.loadOverrides(rows.inputOf(row.resource()));
      if (!row.isImported() && !row.has("_VISIT")) {
        row.set("_VISIT", formVisits.referenceFor(row.resource()));
      }
    }
    super.keepImported(row, kept ? null : exclusion);
  }

  @Override
  protected String termOf(SdtmRow row) {
    return row.has("--DECOD") ? row.get("--DECOD") : row.get(row.domain().topic());
  }

  @Override
  protected String dateOf(SdtmRow row) {
    return row.get("--STDTC");
  }
}
