package org.dm1bridge.cdisc.internal.sdtm.provenance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.dm1bridge.cdisc.internal.dataset.CarriedValues;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Provenance;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.sdtm.DatasetShapes;
import org.dm1bridge.cdisc.internal.sdtm.provenance.RowTracer.Reporter;
import org.dm1bridge.cdisc.internal.sdtm.provenance.RowTracer.Trace;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.hl7.fhir.r4.model.Patient;

/**
 * Flags derived results, and gathers what define.xml says of the values that are written. It reads
 * only the hub, so the route that the data took does not matter.
 */
public final class ProvenanceCollector {
  private static final Question FLAGGED =
      Question.derived("The source flags it as derived, and gives no formula.");

  /** A kind of row. The result and its standard form are "" unless the question has choices. */
  private record RowKind(Domain domain, String test, Trace trace, String result, String standard) {}

  private record Test(Domain domain, String code) {}

  /** What one subject's rows show. */
  public static final class Notes {
    private final Set<RowKind> rows = new HashSet<>();
    private final Set<DictionaryVersions.Use> codings = new HashSet<>();

    private final ValueSources sources = new ValueSources();

    private Notes() {}
  }

  private final RowTracer tracer;
  private final ValueSources sources = new ValueSources();
  private final DictionaryVersions versions;
  private final Map<Test, ValueSummary> tests = new HashMap<>();
  private final Map<Domain, ValueSummary> domains = new HashMap<>();

  public ProvenanceCollector(HubRecord studyData, Run run) {
    tracer = new RowTracer(studyData, run);
    versions = new DictionaryVersions(run);
  }

  /** Sets --DRVFL in a subject's complete rows, and takes notes on them. Thread-safe. */
  public Notes examine(SubjectRows subject, DomainTables tables) {
    Notes notes = new Notes();
    RowTracer.OfSubject tracing = tracer.new OfSubject(subject.record());
    for (SdtmRow row : subject.all()) {
      if (row.resource() instanceof Patient) {
        tracer.forms().forEach(form -> markQualifiers(row, form));
        continue;
      }
      versions.find(row, notes.codings);
      Trace trace = tracing.trace(row);
      if (trace.form() != null) {
        markQualifiers(row, trace.form());
      }
      if (!row.domain().isFindings()) {
        notes.rows.add(new RowKind(row.domain(), "", trace, "", ""));
        continue;
      }
      if (!trace.question().method.isEmpty()) {
        row.fill("--DRVFL", "Y");
      } else if (row.get("--DRVFL").equals("Y")) {
        trace = new Trace(trace.form(), FLAGGED, trace.reporter());
      }
      boolean coded = ValueSummary.isCoded(trace.question());
      notes.rows.add(
          new RowKind(
              row.domain(),
              row.get("--TESTCD"),
              trace,
              coded ? row.get("--ORRES") : "",
              coded ? row.get("--STRESC") : ""));
    }
    notes.sources.examine(subject, tables.all());
    return notes;
  }

  /** Gives the qualifiers that a form calculates the QORIG Derived. */
  private static void markQualifiers(SdtmRow row, SourceForm form) {
    for (FieldTarget.Variable target : form.calculatedQualifiers) {
      SourceOverride value = row.overrides().get(target.name());
      if (value != null && target.domain().equals(row.domain().name())) {
        row.overrides().put(target.name(), value.withOrigin("Derived"));
      }
    }
  }

  /** Takes the notes on a subject who is written. */
  public void add(Notes notes) {
    notes.codings.forEach(versions::add);
    sources.add(notes.sources);
    for (RowKind row : notes.rows) {
      domains.computeIfAbsent(row.domain(), first -> new ValueSummary()).add(row.trace());
      if (!row.test().isEmpty()) {
        ValueSummary test =
            tests.computeIfAbsent(new Test(row.domain(), row.test()), first -> new ValueSummary());
        test.add(row.trace());
        if (!row.result().isEmpty()) {
          test.addAnswer(row.result(), row.standard());
        }
      }
    }
  }

  /**
   * What all subjects showed.
   *
   * @param finalCode for a domain and a test code that may be provisional, the one that is written
   */
  public Provenance result(DomainTables tables, BinaryOperator<String> finalCode) {
    Map<String, Provenance.Values> values = new HashMap<>();
    mappedVariables(tables).forEach((name, summary) -> values.put(name, summary.values()));
    domains.forEach((domain, summary) -> values.put(domain.name(), summary.values()));
    tests.forEach(
        (test, summary) -> {
          Domain domain = test.domain();
          String result = domain.name() + "." + domain.template().prefix() + "ORRES.";
          values.put(result + finalCode.apply(domain.name(), test.code()), summary.values());
        });
    return new Provenance(values, versions.dictionaries(), CarriedValues.NONE);
  }

  /**
   * A study whose variables have the origins that their values had.
   *
   * @param replaced the datasets that the protocol gave in place of those of SDTM input
   */
  public StudyDatasets withOrigins(
      StudyDatasets study, DomainTables tables, DatasetShapes shapes, Set<String> replaced) {
    Map<String, Provenance.Values> values = new HashMap<>(study.provenance().values());
    List<Dataset> datasets = new ArrayList<>();
    for (Dataset dataset : study.datasets()) {
      Domain domain = tables.named(dataset.domain());
      datasets.add(domain == null ? dataset : sources.withOrigins(dataset, domain, values));
    }
    CarriedValues carried =
        shapes.carriedIn(datasets, sources.domains(true), sources.domains(false), replaced);
    return new StudyDatasets(
        study.studyId(),
        study.title(),
        datasets,
        study.qualifiers(),
        false,
        new Provenance(values, study.provenance().dictionaries(), carried));
  }

  /** The questions that a field map sends to qualifiers, and to variables other than results. */
  private Map<String, ValueSummary> mappedVariables(DomainTables tables) {
    Map<String, ValueSummary> variables = new HashMap<>();
    for (SourceForm form : tracer.forms()) {
      for (SourceForm.MappedField field : form.mapped) {
        FieldTarget.Variable target = field.target();
        Domain domain = tables.named(target.domain());
        if (domain != null && !field.isResult()) {
          String owner = target.qualifier() ? domain.supplement() + ".QVAL" : domain.name();
          variables
              .computeIfAbsent(owner + "." + target.name(), first -> new ValueSummary())
              .add(new Trace(form, field.question(), Reporter.UNSTATED));
        }
      }
    }
    return variables;
  }
}
