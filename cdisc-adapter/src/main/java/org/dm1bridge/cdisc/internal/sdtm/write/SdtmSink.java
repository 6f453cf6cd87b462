package org.dm1bridge.cdisc.internal.sdtm.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.crosswalk.FieldTracer;
import org.dm1bridge.cdisc.internal.crosswalk.FilledCells;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Provenance;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.sdtm.CarriedDesign;
import org.dm1bridge.cdisc.internal.sdtm.CarriedRows;
import org.dm1bridge.cdisc.internal.sdtm.DatasetShapes;
import org.dm1bridge.cdisc.internal.sdtm.SubjectLinks;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.derive.Demographics;
import org.dm1bridge.cdisc.internal.sdtm.lookup.AdministrativeQualifiers;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SelectorTable;
import org.dm1bridge.cdisc.internal.sdtm.provenance.ProvenanceCollector;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.trialdesign.TrialDesign;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.route.RowDelivery;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** Takes subjects, and hands on the study's SDTM datasets once it has them all. */
public final class SdtmSink implements Sink<SdtmSink.Subject> {
  /** A subject's rows, with what they show of their origin. */
  record Subject(
      SubjectPacker.Packed rows,
      ProvenanceCollector.Notes notes,
      SubjectFile.@Nullable Entry sources) {}

  /** What becomes of the datasets. */
  public interface Target {
    /** Takes the datasets. The crosswalk is slow to make, and is made each time it is asked for. */
    void write(StudyDatasets study, Supplier<Crosswalk> crosswalk) throws IOException;

    /** See {@link Sink#summarise}. */
    default void summarise() throws IOException {}
  }

  private final HubRecord study;
  private final Run run;
  private final BiPredicate<String, String> isWritten;
  private final Target target;
  private final TrialDesign design;
  private final Tabulator tabulator;
  private final AdministrativeQualifiers administrative;
  private final DatasetStore store;
  private final SelectorDelivery selectors;
  private final FilledCells filled;
  private final boolean asInput;
  private final SubjectLinks links = new SubjectLinks();
  private final ProvenanceCollector provenance;
  private final CellSourceIndex sources;

  /**
   * Compiles the tables.
   *
   * @param isWritten whether the target keeps a dataset's variable. If not, the ledger does not
   *     count it.
   * @param asInput whether the datasets of SDTM input get their shape back, with the rows that are
   *     about no subject
   */
  public SdtmSink(
      HubRecord study,
      Run run,
      BiPredicate<String, String> isWritten,
      boolean asInput,
      Target target) {
    this.asInput = asInput;
    this.study = study;
    this.run = run;
    this.isWritten = isWritten;
    this.target = target;
    design = TrialDesign.of(study, run);
    tabulator = new Tabulator(study, design, run.terminology(), run.study());
    administrative =
        run.study().clinicalQualifiers()
            ? AdministrativeQualifiers.load(run.mappings())
            : AdministrativeQualifiers.NONE;
    selectors =
        new SelectorDelivery(new SelectorTable(run.terminology()), administrative, isWritten);
    store = new DatasetStore(run.scratch());
    filled = new FilledCells(study);
    sources = new CellSourceIndex(run.scratch());
    provenance = new ProvenanceCollector(study, run);
  }

  @Override
  public Subject prepare(SubjectRecord record) {
    RowDelivery delivery = new RowDelivery(record.ledger(), run.options().ledger());
    SubjectRows rows = tabulator.rows(record, null);
    ProvenanceCollector.Notes notes = provenance.examine(rows, tabulator.domains());
    SubjectPacker.Packed packed =
        new SubjectPacker(
                rows,
                tabulator.tests(),
                administrative,
                new LedgerDelivery(delivery, isWritten, filled.recorder()),
                asInput ? tabulator.shapes() : null)
            .pack(tabulator.domains().all());
    selectors.deliver(rows);
    links.add(rows, packed.id());
    return new Subject(packed, notes, sources.examine(rows, packed.id()));
  }

  @Override
  public boolean onlyReads() {
    return true;
  }

  @Override
  public void write(Subject subject) throws IOException {
    store.add(subject.rows());
    provenance.add(subject.notes());
    if (subject.sources() != null) {
      sources.add(subject.sources());
    }
  }

  @Override
  public void finish() throws IOException {
    Map<String, Column> qualifiers = new HashMap<>();
    for (Domain domain : tabulator.domains().all()) {
      domain
          .codeQualifiers()
          .all()
          .values()
          .forEach(column -> qualifiers.put(domain.name() + "." + column.name(), column));
      domain.variables().stream()
          .filter(variable -> variable.position() < 0 && !variable.isWorking())
          .forEach(
              variable -> qualifiers.put(domain.name() + "." + variable.name(), variable.column()));
    }
    List<Dataset> datasets = new ArrayList<>(store.datasets(tabulator.domains()));
    String studyId = Demographics.studyId(run.study());
    List<Dataset> derived = design.datasets(studyId, summaryOf(datasets));
    datasets.addAll(CarriedDesign.over(derived, design.hasProtocol(), study, run.study()));
    if (asInput) {
      datasets = restored(datasets);
    }
    String title = Objects.requireNonNullElse(run.study().title(), design.title());
    Provenance origins = provenance.result(tabulator.domains(), store.finalTestCodes());
    StudyDatasets all = new StudyDatasets(studyId, title, datasets, qualifiers, false, origins);
    if (asInput) {
      Set<String> replaced =
          design.hasProtocol()
              ? derived.stream().map(Dataset::name).collect(Collectors.toSet())
              : Set.of();
      all = provenance.withOrigins(all, tabulator.domains(), tabulator.shapes(), replaced);
    }
    target.write(
        all.with(sources),
        () ->
            new Crosswalk(
                run.terminology(),
                tabulator,
                new FieldTracer.Conversion(study, filled, store.finalTestCodes())));
  }

  private List<Dataset> restored(List<Dataset> datasets) throws IOException {
    DomainTables domains = tabulator.domains();
    DatasetShapes shapes = tabulator.shapes();
    List<Dataset> restored = new ArrayList<>();
    for (Dataset given :
        new CarriedRows(study, run.study(), run.terminology()).addTo(datasets, domains)) {
      Dataset dataset = links.resolve(given, run::report);
      if (dataset != null) {
        Domain domain = domains.named(dataset.domain());
        Dataset template =
            domain != null
                ? domain.template()
                : Objects.requireNonNullElse(Sdtmig.template(dataset.name()), dataset);
        restored.add(shapes.restore(dataset, template, study.ledger()));
      }
    }
    shapes.explainUnused(restored.stream().map(Dataset::name).toList(), study.ledger());
    return restored;
  }

  @Override
  public void summarise() throws IOException {
    target.summarise();
  }

  /**
   * The TS parameters that follow from the subjects: how many they are, and the first consent, with
   * which a study starts.
   */
  private static Map<String, String> summaryOf(List<Dataset> datasets) throws IOException {
    Map<String, String> parameters = new TreeMap<>();
    for (Dataset demographics : datasets) {
      if (!demographics.name().equals("DM")) {
        continue;
      }
      int consent = demographics.indexOf("RFICDTC");
      Rows rows = demographics.rows();
      rows.forEach(
          (cells, line) -> {
            parameters.put("ACTSUB", Integer.toString(line));
            String day = PartialDates.knownPart(cells[consent]);
            if (!day.isEmpty()) {
              parameters.merge("SSTDTC", day, BinaryOperator.minBy(Comparator.naturalOrder()));
            }
          });
    }
    return parameters;
  }

  @Override
  public void close() throws IOException {
    try (sources) {
      store.close();
    }
  }
}
