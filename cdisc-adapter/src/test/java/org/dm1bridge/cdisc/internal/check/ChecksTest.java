package org.dm1bridge.cdisc.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.define.Define;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.core.tabular.store.Rows;
import org.dm1bridge.testing.Needs;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/**
 * Breaks a clean study in one way for each check. In cases.csv, {@code DM AGE=-1} edits a dataset's
 * first row, {@code DM+} adds a copy of it, {@code LB -LBTEST} drops a variable and {@code DM -} a
 * dataset.
 */
class ChecksTest {
  private static final String VISIT = "VISITNUM=1,VISIT=BASELINE";
  private static final String CLEAN =
      String.join(
          ";",
          "DM SUBJID=1,RFSTDTC=2024-03-01,RFENDTC=2024-12-01,SITEID=1,AGE=40,AGEU=YEARS,SEX=F,ARMCD=A,ARM=Arm,ACTARMCD=A,ACTARM=Arm,COUNTRY=DEU,RFICDTC=2024-03-01",
          "DS DSSEQ=1,DSTERM=Consent,DSDECOD=INFORMED CONSENT OBTAINED,DSCAT=PROTOCOL MILESTONE,DSSTDTC=2024-03-01,DSSTDY=1",
          "AE AESEQ=1,AETERM=Headache,AEDECOD=Headache,AESER=N,AESTDTC=2024-02-29T23:10,AESTDY=-1,AEENDTC=2024-03-02,AEENDY=2",
          "MH MHSEQ=1,MHTERM=Cataract",
          "CM CMSEQ=1,CMTRT=Aspirin,CMDOSE=100,CMDOSU=mg",
          "LB LBSEQ=1,LBTESTCD=GLUC,LBTEST=Glucose,LBCAT=CHEMISTRY,LBORRES=5,LBSTRESC=5,LBSTRESN=5.0,LBSTRESU=mmol/L,LBDTC=2024-03-01,LBDY=1,"
              + VISIT,
          "SV SVPRESP=Y,SVOCCUR=Y,SVSTDY=,SVENDY=," + VISIT,
          "TV TVSTRL=Start," + VISIT,
          "TA ARMCD=A,ARM=Arm,TAETORD=1,ETCD=OBS,EPOCH=OBSERVATION",
          "TE ETCD=OBS,ELEMENT=Observation,TESTRL=Start,TEDUR=P1Y",
          "TS TSSEQ=1,TSPARMCD=SSTDTC,TSPARM=Study Start Date,TSVAL=2024-01-15",
          "SUPPAE RDOMAIN=AE,IDVAR=AESEQ,IDVARVAL=1,QNAM=AENOTE,QLABEL=Note,QVAL=X,QORIG=Collected",
          "RELREC RDOMAIN=AE,IDVAR=AESEQ,IDVARVAL=1,RELID=R1",
          "RELREC+ RDOMAIN=CM,IDVAR=CMSEQ");

  private static List<TableRow> cases() {
    return Tables.read(
        InputFile.of(
            Needs.project(
                "cdisc-adapter/src/test/resources/org/dm1bridge/cdisc/internal/check/cases.csv")));
  }

  private static StudyDatasets study(String edits) {
    Map<String, List<Map<String, String>>> tables = new LinkedHashMap<>();
    for (String edit : edits.split(";", -1)) {
      String[] parts = edit.split(" ", 2);
      String name = parts[0].replace("+", "");
      List<Map<String, String>> rows =
          tables.computeIfAbsent(name, key -> new ArrayList<>(List.of(blank(key))));
      if (parts[0].endsWith("+")) {
        rows.add(new LinkedHashMap<>(rows.get(0)));
      }
      Map<String, String> row = rows.get(parts[0].endsWith("+") ? rows.size() - 1 : 0);
      for (String cell : parts[1].split(",", -1)) {
        String[] pair = cell.split("=", 2);
        if (cell.equals("-")) {
          tables.remove(name);
        } else if (pair.length == 1) {
          row.remove(cell.substring(1));
        } else {
          row.put(pair[0], pair[1].equals("LONG") ? "x".repeat(201) : pair[1]);
        }
      }
    }
    return new StudyDatasets(
        "S",
        "",
        tables.entrySet().stream()
            .map(table -> dataset(table.getKey(), table.getValue()))
            .toList());
  }

  private static Map<String, String> blank(String dataset) {
    Map<String, String> row = new LinkedHashMap<>();
    Map<String, String> keys = Map.of("STUDYID", "S", "USUBJID", "S-1", "DOMAIN", dataset);
    Sdtmig.dataset(dataset, List.of())
        .columnNames()
        .forEach(name -> row.put(name, keys.getOrDefault(name, "")));
    return row;
  }

  private static Dataset dataset(String name, List<Map<String, String>> rows) {
    Dataset template = Objects.requireNonNull(Sdtmig.template(name));
    List<Column> columns =
        rows.stream()
            .flatMap(row -> row.keySet().stream())
            .distinct()
            .sorted(Comparator.comparing(template::indexOf))
            .map(
                variable ->
                    Objects.requireNonNullElse(
                        Sdtmig.variable(name, variable), Column.of(variable, "", Column.Type.TEXT)))
            .toList();
    return template.with(
        columns,
        Rows.of(
            rows.stream()
                .map(
                    row ->
                        columns.stream()
                            .map(column -> row.getOrDefault(column.name(), ""))
                            .toArray(String[]::new))
                .toList()));
  }

  private static List<Finding> check(
      StudyDatasets study, @Nullable Define define, boolean converting) throws IOException {
    List<Finding> found = new ArrayList<>();
    MetadataChecks metadata = new MetadataChecks(study, converting, found::add);
    metadata.againstStandard();
    if (define != null) {
      metadata.againstDefine(define);
    }
    try (ScratchFolder scratch = ScratchFolder.create();
        RowChecks checks = new RowChecks(study, define, converting, scratch, found::add)) {
      checks.read(dataset -> (cells, line) -> {});
    }
    return found;
  }

  /** Each expected finding as its rule's number and its counts. */
  private static List<String> expected(String edits) throws IOException {
    StudyDatasets study = study(CLEAN + edits);
    try (ScratchFolder scratch = ScratchFolder.create();
        RowChecks checks = new RowChecks(study, null, true, scratch, finding -> {})) {
      checks.read(dataset -> (cells, line) -> {});
      return checks.expected().in(study).stream()
          .map(finding -> finding.rule().substring("CORE-000".length()) + " " + finding.counts())
          .toList();
    }
  }

  @Test
  void findingsAreExpectedOnlyWhereTheirRulesApply() throws IOException {
    assertThat(expected(""))
        .containsExactly(
            "575 {CM=1, MH=1}",
            "701 {AE=1, CM=1, DS=1, LB=1}",
            "712 {SUPPAE=1}",
            "739 {STUDY=1}",
            "741 {TS=1}",
            "767 {AE=1, DS=1}");
    assertThat(
            expected(
                ";AE EPOCH=A;AE+ AESEQ=2,AEDECOD=,AESTDTC=2024-03-02;AE+ AESEQ=3,AESTDTC=2024-03-01T10:00"
                    + ";CM -;MH -;LB -;TS -;SUPPAE -;DS EPOCH=A;EX EPOCH=A;DM ARMNRS=NOT ASSIGNED"))
        .containsExactly("717 {AE=1}", "758 {DM=1}", "766 {AE=1}", "767 {AE=2, DS=1}");
    assertThat(expected(";APMH APID=R1,MHSEQ=1;SQAPMH APID=R1,IDVAR=MHSEQ"))
        .contains(
            "203 {SQAPMH=1}",
            "355 {APMH=1, SQAPMH=1}",
            "376 {APMH=1}",
            "538 {SQAPMH=1}",
            "575 {APMH=1, CM=1, MH=1}",
            "701 {APMH=1}",
            "712 {SUPPAE=1}",
            "852 {APMH=1, SQAPMH=1}");
  }

  @Test
  void aCleanStudyHasNoFinding() throws IOException {
    assertThat(check(study(CLEAN), null, false)).isEmpty();
  }

  @Test
  void everyCaseIsCaughtAndEveryRuleHasOne() throws IOException {
    List<String> missed = new ArrayList<>();
    for (TableRow broken : cases()) {
      if (check(study(CLEAN + ";" + broken.get("edits")), null, false).stream()
          .noneMatch(finding -> finding.code().equals(broken.get("check")))) {
        missed.add(broken.get("check"));
      }
    }
    assertThat(missed).isEmpty();
    assertThat(cases())
        .map(row -> row.get("check"))
        .containsAll(ConformanceRule.ALL.stream().map(ConformanceRule::id).toList());
  }

  @Test
  void citesOnlyPublishedRules() {
    assertThat(Tables.read(InputFile.of(Needs.shared("data/cdisc-core/sdtmig-3.4-rules.csv"))))
        .map(row -> row.get("core_id"))
        .containsAll(
            cases().stream()
                .map(row -> row.get("check"))
                .filter(id -> id.startsWith("CORE"))
                .toList());
  }

  @Test
  void whatTheSourceLacksOnlyWarnsInAConversion() throws IOException {
    StudyDatasets study = study(CLEAN + ";DM SITEID=;AE AEDECOD=");
    assertThat(check(study, null, true))
        .extracting(Finding::severity)
        .containsExactly(Severity.WARNING, Severity.WARNING);
    assertThat(check(study, null, false))
        .extracting(Finding::severity)
        .containsExactly(Severity.ERROR, Severity.ERROR);
  }

  @Test
  void anImpossibleDateIsNamedWithItsRecord() throws IOException {
    assertThat(check(study(CLEAN + ";AE AESTDTC=2023-02-29,AESTDY="), null, false))
        .map(
            finding ->
                finding.code()
                    + " "
                    + finding.line()
                    + " "
                    + finding.subject()
                    + " "
                    + finding.field())
        .containsExactly("invalid-date 1 S-1 AESTDTC");
  }

  @Test
  void catchesWrongTypesLabelsAndOrder() throws IOException {
    Dataset history =
        Sdtmig.dataset("MH", List.of())
            .with(
                List.of(
                    Column.of("MHTERM", "x".repeat(41), Column.Type.TEXT),
                    Column.of("MHSEQ", "", Column.Type.TEXT)),
                Rows.NONE);
    assertThat(check(new StudyDatasets("S", "", List.of(history)), null, false))
        .extracting(Finding::code)
        .contains("CORE-000019", "CORE-001082", "CORE-000852");
  }

  @Test
  void catchesDisagreementWithDefineXml() throws IOException {
    Define define =
        new Define(
            "define.xml",
            "",
            "STDTMIG",
            "3.4",
            List.of(
                new Define.Group(
                    "CM",
                    "",
                    "",
                    false,
                    List.of(
                        new Define.Item("CMTRT", "Drug", "text", 3, Set.of("X")),
                        new Define.Item("CMSEQ", "", "text", 0, Set.of())),
                    List.of())),
            List.of("IT.GONE"),
            Map.of());
    assertThat(check(study(CLEAN), define, false))
        .extracting(Finding::code)
        .contains(
            "define-standard",
            "define-reference",
            "define-dataset",
            "define-variable",
            "define-type",
            "define-label",
            "define-length",
            "define-codelist");
  }
}
