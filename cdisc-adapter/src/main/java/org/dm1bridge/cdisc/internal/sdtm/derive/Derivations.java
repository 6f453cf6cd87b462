package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.cdisc.internal.trialdesign.TrialDesign;
import org.jspecify.annotations.Nullable;

/** The derivations, in the order in which they run. */
public final class Derivations {
  /**
   * A derivation with its name in tables and its words for define.xml, which are "" if it assigns
   * rather than computes.
   */
  private record Step(String name, Derivation derivation, String method) {}

  /**
   * The words for variables that their derivation's own do not describe, by derivation and
   * variable.
   */
  private static final Map<String, String> OWN_METHODS =
      Map.ofEntries(
          Map.entry("identifiers STUDYID", "The study's identifier."),
          Map.entry("identifiers USUBJID", "The study's identifier, a hyphen and SUBJID."),
          Map.entry(
              "identifiers RSUBJID", "The USUBJID of the subject to whom the person is related."),
          Map.entry(
              "identifiers APID", "USUBJID, a hyphen and the relative's pseudonym or number."),
          Map.entry("age AGEU", "YEARS where AGE has a value."),
          Map.entry(
              "visit VISIT",
              "The name of the visit that the record is linked to. That of an unplanned visit is UNSCHEDULED and its number."),
          Map.entry("visit VISITDY", "The study day on which the protocol plans the visit."),
          Map.entry("visit SVPRESP", "Y for a planned visit."),
          Map.entry("visit SVOCCUR", "N for a cancelled visit, and Y for any other planned visit."),
          Map.entry("visit SVUPDES", "The source's name for an unplanned visit."),
          Map.entry(
              "ongoing --ENTPT",
              "Where --ENRTPT has a value: the date of death, else the latest date of any of the subject's records."),
          Map.entry(
              "standard-result --STRESU",
              "The test's standard unit, or the original unit where the result was not converted."),
          Map.entry(
              "arm RFENDTC",
              "For a subject in an arm, the latest date of any of the subject's records."));

  private final List<Step> steps;

  public Derivations(LookupTables lookups, @Nullable TrialDesign protocol) {
    ProtocolDerivations design = new ProtocolDerivations(protocol);
    steps =
        List.of(
            new Step(
                "identifiers",
                Demographics::identifiers,
                "USUBJID is the study's identifier, a hyphen and SUBJID. APID is USUBJID, a hyphen and the relative's pseudonym or number."),
            new Step("study-site", Demographics::site, ""),
            new Step(
                "reference-date",
                Demographics::referenceDate,
                "The study's reference date: by default the date of enrolment, else the start of the last encounter."),
            new Step(
                "age",
                Demographics::age,
                "Completed years from the month of birth to the month of RFSTDTC."),
            new Step(
                "consent-date",
                Demographics::consentDate,
                "The earliest DSSTDTC of an informed consent."),
            new Step(
                "not-done",
                MissingValueFlags::notDone,
                "NOT DONE where the source gives a reason in place of a result."),
            new Step(
                "visit",
                new VisitNumbering(design),
                "The visit that the record is linked to. A visit without a number is unplanned, and is numbered in steps of 0.01 after the visit before it."),
            new Step(
                "participation-end",
                Demographics::participationEnd,
                "For a subject with a disposition event, the latest date of any record."),
            new Step(
                "ongoing",
                MissingValueFlags::ongoing,
                "A record with a start and no end is ONGOING, or ended BEFORE if its status says so, at the latest date of any of the subject's records."),
            new Step(
                "standard-result",
                new StandardResults(lookups),
                "The original result or range in the test's standard unit, or as it stands where the test has none. A converted value keeps its significant digits, and at least four."
                    + " --NRIND is the source's interpretation, else the original result against the original range, whose limits count as normal."),
            new Step("meddra", new DictionaryCoding(lookups.meddra(), "MedDRA", "meddra"), ""),
            new Step("whodrug", new DictionaryCoding(lookups.whodrug(), "WHODrug", "whodrug"), ""),
            new Step("arm", design::arm, "The protocol's only arm."),
            new Step("no-arm", Demographics::noArm, ""),
            new Step(
                "elements",
                design::elements,
                "The protocol's elements, laid over the subject's reference date and visits."),
            new Step(
                "study-day",
                new StudyDays(),
                "The date minus RFSTDTC, plus 1 unless that is negative. Empty if either date is partial."),
            new Step(
                "epoch",
                design::epoch,
                "The epoch of the subject's element on the record's date. Without a protocol, OBSERVATION from consent or the reference date on."),
            new Step(
                "sequence",
                SequenceNumbers::number,
                "From 1 within the subject, in the order of term or test and date."),
            new Step(
                "group",
                SequenceNumbers::group,
                "The parts of one panel share the --SEQ of the first. The answers of a repeating form share its instance."),
            new Step(
                "baseline",
                BaselineFlags::flag,
                "Y on each test's last result on or before RFSTDTC (--BLFL), or before RFXSTDTC (--LOBXFL)."));
  }

  /** Each derivation's words for define.xml, by its name, or by that, a space and a variable. */
  public Map<String, String> methods() {
    Map<String, String> methods = new HashMap<>(OWN_METHODS);
    steps.forEach(step -> methods.put(step.name(), step.method()));
    return methods;
  }

  /** Completes a subject's rows. */
  public void apply(SubjectRows subject, DomainTables tables) {
    Collection<Domain> domains = tables.all();
    for (Domain domain : domains) {
      settle(subject.in(domain.name()), domain.derivedBy(""), (row, column) -> "");
    }
    // The rows of SE are themselves derived.
    List<Domain> inUse =
        domains.stream()
            .filter(
                domain ->
                    !subject.in(domain.name()).isEmpty() || !domain.derivedBy("elements").isEmpty())
            .toList();
    for (Step step : steps) {
      for (Domain domain : inUse) {
        List<Variable> columns = domain.derivedBy(step.name());
        List<SdtmRow> rows = columns.isEmpty() ? List.of() : subject.in(domain.name());
        if (!columns.isEmpty() && (!rows.isEmpty() || step.name().equals("elements"))) {
          step.derivation().apply(subject, domain, rows);
          settle(
              rows,
              step.name().equals("sequence") ? List.of() : columns,
              step.derivation()::inputs);
        }
      }
    }
    RelrecIds.note(subject, tables);
    for (Domain domain : domains) {
      settle(subject.in(domain.name()), domain.derivedBy(Variable.RELATIONS), (row, column) -> "");
    }
  }

  private static void settle(
      List<SdtmRow> rows, List<Variable> columns, BiFunction<SdtmRow, Variable, String> inputs) {
    for (SdtmRow row : rows) {
      row.settle(columns, inputs);
    }
  }
}
