package org.dm1bridge.cdisc.internal.submission;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.dm1bridge.cdisc.internal.check.ExpectedFindings;
import org.dm1bridge.cdisc.internal.check.MetadataChecks;
import org.dm1bridge.cdisc.internal.check.RowChecks;
import org.dm1bridge.cdisc.internal.crf.AnnotatedCrf;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.dataset.CsvDatasets;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.cdisc.internal.dataset.ParallelDatasets;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.datasetjson.DatasetJsonWriter;
import org.dm1bridge.cdisc.internal.define.DefineContent;
import org.dm1bridge.cdisc.internal.define.DefineStylesheet;
import org.dm1bridge.cdisc.internal.define.DefineWriter;
import org.dm1bridge.cdisc.internal.guide.ConformanceSummary;
import org.dm1bridge.cdisc.internal.guide.ReviewersGuide;
import org.dm1bridge.cdisc.internal.xpt.XptWriter;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** Writes a study's SDTM datasets and the documents that go with them, and checks them. */
public final class PackageWriter {
  /** The names after {@code --format}, the default first. */
  public static final List<String> FORMATS = List.of("xpt", "json", "ndjson", "csv");

  private PackageWriter() {}

  /**
   * Writes the package, and reports each file's row count and every finding. Empty datasets and
   * empty permissible variables are left out. The rows are read twice.
   *
   * @return the guide, which waits for the run's totals; null if there are no rows
   */
  public static @Nullable ReviewersGuide write(
      StudyDatasets given, Crosswalk crosswalk, String format, OutputFolder out, Run run)
      throws IOException {
    List<Dataset> filled = new ArrayList<>();
    for (Dataset dataset : given.datasets()) {
      if (dataset.rows().first() != null) {
        filled.add(dataset.inFile(dataset.name().toLowerCase(Locale.ROOT) + "." + format));
      }
    }
    if (filled.isEmpty()) {
      return null;
    }
    Map<Dataset, DatasetStats> stats = new LinkedHashMap<>();
    filled.forEach(dataset -> stats.put(dataset, new DatasetStats(dataset)));
    List<String> furtherKeys =
        run.mappings().rows("cdisc/define/keys.csv").stream()
            .map(row -> row.get("variable"))
            .toList();
    Map<String, NaturalKeys> keys = new HashMap<>();
    filled.forEach(dataset -> keys.put(dataset.name(), new NaturalKeys(dataset, furtherKeys)));
    ConformanceSummary conformance = new ConformanceSummary(run.mappings());
    Consumer<Finding> findings = conformance.andThen(run::report);
    ExpectedFindings expected;
    try (RowChecks checks =
        new RowChecks(given.with(filled), null, true, run.scratch(), findings)) {
      checks.read(dataset -> both(stats.get(dataset), keys.get(dataset.name())));
      expected = checks.expected();
    }
    List<DatasetLayout> layouts =
        LayoutPlanner.plan(stats).stream()
            .map(
                layout -> Objects.requireNonNull(keys.get(layout.dataset().name())).applyTo(layout))
            .toList();
    StudyDatasets study = given.with(layouts.stream().map(DatasetLayout::dataset).toList());
    new MetadataChecks(study, true, findings).againstStandard();
    ParallelDatasets.each(
        layouts,
        (layout, found) -> writeDataset(layout, study.studyId(), format, out, run, found),
        run.scratch(),
        findings);
    DefineContent definitions = writeDocuments(study, layouts, crosswalk, out, run);
    expected.in(study).forEach(conformance::expect);
    return new ReviewersGuide(study, definitions, conformance, run);
  }

  private static Rows.Visitor both(@Nullable DatasetStats stats, @Nullable NaturalKeys keys) {
    Objects.requireNonNull(stats);
    Objects.requireNonNull(keys);
    return (cells, line) -> {
      stats.row(cells, line);
      keys.row(cells, line);
    };
  }

  private static void writeDataset(
      DatasetLayout layout,
      String studyId,
      String format,
      OutputFolder out,
      Run run,
      Consumer<Finding> findings)
      throws IOException {
    String file = layout.dataset().file();
    try (OutputStream stream = out.stream(file)) {
      switch (format) {
        case "xpt" -> XptWriter.write(layout, run.createdAt(), stream, findings);
        case "csv" ->
            CsvDatasets.write(
                layout.dataset(),
                new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)));
        default ->
            new DatasetJsonWriter(studyId, run.createdAt(), format.equals("ndjson"))
                .write(layout, stream);
      }
    }
    run.tally().output(file, layout.survey().rows());
  }

  private static DefineContent writeDocuments(
      StudyDatasets study,
      List<DatasetLayout> layouts,
      Crosswalk crosswalk,
      OutputFolder out,
      Run run)
      throws IOException {
    DefineContent definitions;
    try (OutputStream pdf = out.stream("acrf.pdf")) {
      definitions =
          new DefineContent(
              study, layouts, AnnotatedCrf.write(study, layouts, crosswalk, run, pdf));
    }
    try (Writer xml = out.writer("define.xml")) {
      DefineWriter.write(definitions, run.createdAt(), xml);
    }
    definitions.reportMissingVersions(run::report);
    DefineStylesheet.write(out);
    return definitions;
  }
}
