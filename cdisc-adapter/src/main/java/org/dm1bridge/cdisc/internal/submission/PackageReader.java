package org.dm1bridge.cdisc.internal.submission;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.cdash.CdashVariables;
import org.dm1bridge.cdisc.internal.cdash.read.CdashOdmReader;
import org.dm1bridge.cdisc.internal.cdash.read.CdashReader;
import org.dm1bridge.cdisc.internal.cdash.read.FormSequencer;
import org.dm1bridge.cdisc.internal.cdash.read.SharedSubjectIds;
import org.dm1bridge.cdisc.internal.check.MetadataChecks;
import org.dm1bridge.cdisc.internal.check.RowChecks;
import org.dm1bridge.cdisc.internal.dataset.CarriedValues;
import org.dm1bridge.cdisc.internal.dataset.CsvDatasets;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Lineage;
import org.dm1bridge.cdisc.internal.dataset.NaReading;
import org.dm1bridge.cdisc.internal.dataset.Provenance;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.datasetjson.DatasetJsonReader;
import org.dm1bridge.cdisc.internal.define.Define;
import org.dm1bridge.cdisc.internal.define.DefineReader;
import org.dm1bridge.cdisc.internal.define.LineageReader;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.xpt.XptReader;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableReader;
import org.jspecify.annotations.Nullable;

/** Reads a run's XPT, Dataset-JSON, CSV, CDASH and define.xml files as SDTM datasets. */
public final class PackageReader {
  /** The kinds of file, in the order in which copies of one dataset are preferred. */
  private enum Kind {
    DEFINE("define.xml"),
    XPT("SDTM dataset (XPT)"),
    JSON("SDTM dataset (Dataset-JSON)"),
    CSV("SDTM dataset (table)"),
    FORM("CDASH form (table)"),
    ODM("CDASH forms (ODM)");

    final String description;

    Kind(String description) {
      this.description = description;
    }
  }

  private final Run run;
  private final List<Dataset> datasets = new ArrayList<>();
  private final List<Define> defines = new ArrayList<>();
  private final List<Dataset> forms = new ArrayList<>();
  private Map<String, Lineage> declared = Map.of();
  private final NaReading tables;
  private boolean collected;

  private PackageReader(List<InputFile> files, Run run, Severity defineSeverity)
      throws IOException {
    this.run = run;
    List<String> kinds = List.of(Kind.CSV.description, Kind.FORM.description);
    tables =
        new NaReading(files.stream().filter(file -> kinds.contains(file.kind())).toList(), run);
    for (Kind kind : Kind.values()) {
      for (InputFile file : files) {
        if (file.kind().equals(kind.description)) {
          add(file, kind, defineSeverity);
        }
      }
    }
    FormSequencer numbering = new FormSequencer();
    for (Dataset form : SharedSubjectIds.apart(forms, run::report)) {
      addForm(numbering.numbered(form));
    }
    if (datasets.isEmpty()) {
      String cause = "this describes datasets, but holds none. Name the folder that has them.";
      throw files.get(0).unreadable(cause);
    }
  }

  /** The CDISC files among these, each marked with its kind. */
  public static List<InputFile> claim(List<InputFile> files) throws IOException {
    List<InputFile> claimed = new ArrayList<>();
    for (InputFile file : files) {
      Kind kind = kindOf(file);
      if (kind != null) {
        file.recognisedAs(kind.description);
        claimed.add(file);
      }
    }
    return claimed;
  }

  private static @Nullable Kind kindOf(InputFile file) throws IOException {
    if (XptReader.recognises(file)) {
      return Kind.XPT;
    }
    if (DatasetJsonReader.recognises(file)) {
      return Kind.JSON;
    }
    if (DefineReader.recognises(file)) {
      return Kind.DEFINE;
    }
    if (CdashOdmReader.recognises(file)) {
      return Kind.ODM;
    }
    List<String> header = TableReader.headerOf(file);
    List<String> names = header.stream().map(name -> name.toUpperCase(Locale.ROOT)).toList();
    boolean identified = names.contains("STUDYID") || names.contains("USUBJID");
    if (identified
        && (names.contains("DOMAIN")
            || names.contains("RDOMAIN")
            || (names.contains("RSUBJID") && names.contains("SREL"))
            || (names.contains("POOLID") && names.size() <= 4)
            || (names.contains("REFID") && names.contains("LEVEL"))
            || Sdtmig.isAnalysis(CsvDatasets.header(file, names)))) {
      return Kind.CSV;
    }
    return CdashReader.recognises(header) ? Kind.FORM : null;
  }

  /**
   * The datasets of the claimed files, sorted by name. Split and supplemental datasets are not
   * merged. Two datasets may have one name, as when each site sent its own.
   */
  public static StudyDatasets read(List<InputFile> files, Run run) throws IOException {
    PackageReader reader = new PackageReader(files, run, Severity.WARNING);
    Define define = reader.define();
    if (define != null) {
      run.study(run.study().withDefaultDictionaries(define.dictionaries()));
    }
    return reader.study();
  }

  /** Checks the claimed files, and tells the run what it finds. */
  public static void validate(List<InputFile> files, Run run) throws IOException {
    PackageReader reader = new PackageReader(files, run, Severity.ERROR);
    StudyDatasets study = reader.study();
    MetadataChecks metadata = new MetadataChecks(study, false, run::report);
    // CDASH forms lack what SDTM derives, and have no define.xml.
    if (!reader.collected) {
      metadata.againstStandard();
      metadata.againstDefine(reader.define());
    }
    try (RowChecks checks =
        new RowChecks(study, reader.define(), reader.collected, run.scratch(), run::report)) {
      checks.read(dataset -> (cells, line) -> run.tally().checked(1));
    }
  }

  private void add(InputFile file, Kind kind, Severity defineSeverity) throws IOException {
    switch (kind) {
      case DEFINE -> addDefine(file, defineSeverity);
      case XPT -> {
        for (Dataset member : XptReader.read(file)) {
          datasets.add(DatasetDescriber.typed(member));
        }
      }
      case JSON -> datasets.add(DatasetDescriber.typed(DatasetJsonReader.read(file)));
      case CSV -> datasets.add(DatasetDescriber.untyped(tables.read(file), define()));
      case FORM -> forms.add(tables.read(file));
      case ODM -> forms.addAll(CdashOdmReader.read(file, run.scratch()));
    }
  }

  private void addForm(Dataset form) {
    collected = true;
    datasets.addAll(
        CdashReader.toSdtm(
            form,
            new CdashVariables(run.mappings()),
            Objects.requireNonNullElse(run.study().id(), "")));
  }

  private void addDefine(InputFile file, Severity defineSeverity) throws IOException {
    try {
      defines.add(DefineReader.read(file));
      declared = defines.size() == 1 ? LineageReader.read(file) : Map.of();
    } catch (BridgeException e) {
      String message = "define.xml is not well-formed XML, so the datasets were read without it.";
      Finding finding =
          new Finding(
              defineSeverity, "define-unreadable", message, file.name(), 0, null, null, null);
      run.report(finding.quoting(e.getMessage()));
    }
  }

  /** The define.xml, or null unless there is exactly one. */
  private @Nullable Define define() {
    return defines.size() == 1 ? defines.get(0) : null;
  }

  private StudyDatasets study() throws IOException {
    List<Dataset> distinct = new ArrayList<>(DuplicateDatasets.drop(datasets, run::report));
    distinct.sort(Comparator.comparing(Dataset::name));
    Define define = define();
    distinct.replaceAll(dataset -> withDeclaredClass(dataset, define));
    return new StudyDatasets(
        studyId(distinct),
        define == null ? "" : define.title(),
        distinct,
        Map.of(),
        collected,
        new Provenance(Map.of(), List.of(), CarriedValues.declaring(declared)));
  }

  /** define.xml knows the class of a sponsor's domain better than its variables do. */
  private static Dataset withDeclaredClass(Dataset dataset, @Nullable Define define) {
    Define.Group declared = define == null ? null : define.find(dataset.name());
    if (declared == null
        || declared.observationClass().isEmpty()
        || Sdtmig.template(dataset.domain()) != null
        || declared.observationClass().equalsIgnoreCase(dataset.observationClass())) {
      return dataset;
    }
    return new Dataset(
        dataset.name(),
        dataset.label(),
        declared.observationClass(),
        dataset.structure(),
        dataset.keys(),
        dataset.columns(),
        dataset.rows(),
        dataset.file());
  }

  private static String studyId(List<Dataset> datasets) throws IOException {
    List<Dataset> dmFirst = new ArrayList<>(datasets);
    dmFirst.sort(Comparator.comparing(dataset -> !dataset.name().equals("DM")));
    for (Dataset dataset : dmFirst) {
      String[] first = dataset.has("STUDYID") ? dataset.rows().first() : null;
      if (first != null) {
        return first[dataset.indexOf("STUDYID")];
      }
    }
    return "";
  }
}
