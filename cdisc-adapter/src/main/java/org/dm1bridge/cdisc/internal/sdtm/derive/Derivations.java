package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.cdisc.internal.trialdesign.TrialDesign;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * The derivations that a table's derive column can name. cdisc/define/methods.csv says what each
 * does.
 */
public final class Derivations {
  /** By name, in the order in which they run. */
  private final Map<String, Derivation> steps = new LinkedHashMap<>();

  private final boolean assignsByDate;

  public Derivations(
      LookupTables lookups,
      @Nullable TrialDesign protocol,
      VisitSchedule visits,
      MappingFiles files) {
    ProtocolDerivations design = new ProtocolDerivations(protocol);
    VisitPlan plan = new VisitPlan(visits, design);
    assignsByDate = visits.assignByDate();
    steps.put("identifiers", Demographics::identifiers);
    steps.put("study-site", Demographics::site);
    steps.put("death", Disposition::death);
    steps.put("reference-date", Demographics::referenceDate);
    steps.put("age", Demographics::age);
    steps.put("consent-date", Demographics::consentDate);
    steps.put("not-done", MissingValueFlags::notDone);
    steps.put("visit", new VisitAssignment(plan, design));
    steps.put("participation-end", Demographics::participationEnd);
    steps.put("ongoing", MissingValueFlags::ongoing);
    steps.put("standard-result", new StandardResults(lookups));
    steps.put("derived-flag", Derivations::statedDerivedFlag);
    steps.put("meddra", new DictionaryCoding(lookups.meddra(), "MedDRA"));
    steps.put("whodrug", new DictionaryCoding(lookups.whodrug(), "WHODrug"));
    steps.put("arm", design::arm);
    steps.put("no-arm", Demographics::noArm);
    steps.put("elements", design::elements);
    steps.put("study-day", new StudyDays());
    steps.put("epoch", design::epoch);
    steps.put("sequence", SequenceNumbers::number);
    steps.put("group", SequenceNumbers::group);
    steps.put(DiagnosisRows.NAME, DiagnosisRows::group);
    steps.put("baseline", new BaselineFlags(new BaselineVisit(plan, design, files)));
  }

  /**
   * Each derivation's words for define.xml, by its name, or by that, a space and a variable. They
   * are "" for one that assigns rather than computes.
   */
  public Map<String, String> methods(MappingFiles files) {
    Map<String, String> methods = new HashMap<>();
    steps.keySet().forEach(name -> methods.put(name, ""));
    for (TableRow row : files.builtInRows("cdisc/define/methods.csv")) {
      methods.put((row.get("derivation") + " " + row.get("variable")).strip(), row.get("method"));
    }
    String byDate = methods.remove("visit by-date");
    if (assignsByDate && byDate != null) {
      methods.merge("visit", " " + byDate, String::concat);
    }
    return methods;
  }

  /** Completes a subject's rows. */
  public void apply(SubjectRows subject, DomainTables tables) {
    Collection<Domain> domains = tables.all();
    for (Domain domain : domains) {
      applyOverrides(subject.in(domain.name()), domain.derivedBy(""), (row, column) -> "");
    }
    // The rows of SE are themselves derived.
    List<Domain> inUse = new ArrayList<>(domains);
    inUse.removeIf(
        domain -> subject.in(domain.name()).isEmpty() && domain.derivedBy("elements").isEmpty());
    for (Map.Entry<String, Derivation> step : steps.entrySet()) {
      String name = step.getKey();
      for (Domain domain : inUse) {
        List<Variable> columns = domain.derivedBy(name);
        List<SdtmRow> rows = columns.isEmpty() ? List.of() : subject.in(domain.name());
        if (!columns.isEmpty() && (!rows.isEmpty() || name.equals("elements"))) {
          step.getValue().apply(subject, domain, rows);
          applyOverrides(
              rows, name.equals("sequence") ? List.of() : columns, step.getValue()::inputs);
        }
      }
    }
    DispositionCheck.apply(subject);
    inUse.forEach(domain -> DiagnosisRows.checkOrder(subject, domain));
    RelrecIds.note(subject, tables);
    for (Domain domain : domains) {
      applyOverrides(
          subject.in(domain.name()), domain.derivedBy(Variable.RELATIONS), (row, column) -> "");
      if (!domain.derivedBy(DiagnosisRows.NAME).isEmpty()) {
        DiagnosisRows.split(subject, subject.in(domain.name()));
      }
    }
  }

  /** Keeps the --DRVFL that SDTM input gave. ProvenanceCollector flags what the forms calculate. */
  private static void statedDerivedFlag(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    String name = domain.template().prefix() + "DRVFL";
    for (SdtmRow row : rows) {
      SourceOverride stated = row.overrides().get(name);
      if (stated != null) {
        row.fill(name, stated.value());
      }
    }
  }

  private static void applyOverrides(
      List<SdtmRow> rows, List<Variable> columns, BiFunction<SdtmRow, Variable, String> inputs) {
    for (SdtmRow row : rows) {
      row.applyOverrides(columns, inputs);
    }
  }
}
