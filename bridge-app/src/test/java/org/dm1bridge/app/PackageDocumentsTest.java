package org.dm1bridge.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** define.xml, its page and the reviewer's guide say what the source does. */
class PackageDocumentsTest {
  private static final Path RESOURCES = Needs.project("bridge-app/src/test/resources");

  /** A clinic form with a field map, and a survey without one. Subject 7731 refused. */
  private static final Path STUDY = RESOURCES.resolve("define-study");

  private static final String SUBJECT = "Collected Subject";
  private static final String STAFF = "Collected Investigator";
  private static final String DERIVED = "Derived Sponsor";

  @TempDir static Path folder;
  private static Output study;
  private static Output sample;
  private static DefineXml ofStudy;
  private static DefineXml ofSample;

  @BeforeAll
  static void convert() {
    study = toSdtm(STUDY, "study");
    sample = toSdtm(Needs.project("samples/registry"), "sample");
    ofStudy = DefineXml.of(study);
    ofSample = DefineXml.of(sample);
  }

  private static Output toSdtm(Path input, String name) {
    return Cli.convert(input, "sdtm", folder.resolve(name), "--format", "csv");
  }

  private static String run(Object... command) throws IOException, InterruptedException {
    Path errors = Files.createTempFile(folder, "errors", ".txt");
    Process process =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .redirectError(errors.toFile())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
    return output;
  }

  /** The test code and result of each row that is flagged as derived. */
  private static List<String> flagged(Output output, String domain) {
    return output.rows(domain.toLowerCase(Locale.ROOT) + ".csv").stream()
        .filter(row -> "Y".equals(row.get(domain + "DRVFL")))
        .map(row -> row.get(domain + "TESTCD") + " " + row.get(domain + "ORRES"))
        .toList();
  }

  @Test
  void aTablesSumIsDerived() {
    assertThat(sample.rows("qs.csv"))
        .anyMatch(row -> "DIARYTOT".equals(row.get("QSTESTCD")))
        .allMatch(row -> "DIARYTOT".equals(row.get("QSTESTCD")) == "Y".equals(row.get("QSDRVFL")));
    assertThat(ofSample.origins("QS.QSORRES.DIARYTOT")).containsExactly(DERIVED);
    assertThat(ofSample.method("QS.QSORRES.DIARYTOT"))
        .contains("sum of", "dm1_diary_stiffness", "dm1_diary_pain");
  }

  @Test
  void aCalculatedFieldIsDerivedWhereverItGoes() {
    assertThat(flagged(study, "QS")).containsExactly("TOTAL 5", "TOTAL 4");
    assertThat(ofStudy.origins("QS.QSORRES.TOTAL")).containsExactly(DERIVED);
    assertThat(ofStudy.method("QS.QSORRES.TOTAL")).endsWith("[mood]+[sleep]");
    assertThat(flagged(study, "VS")).containsExactly("BMI 25.0", "BMI 25.0");
    assertThat(ofStudy.method("VS.VSORRES.BMI"))
        .endsWith("round([weight]*10000/([height]*[height]),1)");
    assertThat(ofStudy.method("VS.VSORRES.WEIGHT")).isEmpty();
    assertThat(study.rows("suppvs.csv"))
        .extracting(row -> row.get("QORIG"))
        .containsOnly("Derived");
    assertThat(ofStudy.method("SUPPVS.QVAL.VSBAND"))
        .endsWith("@CALCTEXT(if([weight] > 70, 'high :)', 'low'))");
  }

  @Test
  void aTestThatIsBothMeasuredAndCalculatedHasBothOrigins() {
    assertThat(flagged(study, "MK")).containsExactly("GRIPSTR 22", "GRIPSTR 15");
    assertThat(ofStudy.origins("MK.MKORRES.GRIPSTR")).containsExactly(STAFF, DERIVED);
  }

  @Test
  void elementsFromTheProtocolAreDerived() {
    for (String variable : List.of("ETCD", "ELEMENT", "SESTDTC", "SEENDTC")) {
      assertThat(ofSample.origins("SE." + variable)).containsExactly(DERIVED);
      assertThat(ofSample.method("SE." + variable)).startsWith("The protocol's elements");
    }
  }

  @Test
  void theGuideSaysThatItsCountsCoverOneConversion() {
    assertThat(study.guide())
        .contains("The counts cover only the conversion that wrote this package");
  }

  @Test
  void onlyADiaryOrSurveyComesFromTheSubject() {
    assertThat(ofSample.origins("QS.QSORRES.DIARPAIN")).containsExactly(SUBJECT);
    assertThat(ofSample.origins("MK.MKORRES.GRIPSTR")).containsExactly(STAFF);
    assertThat(ofStudy.origins("QS.QSORRES.MOOD")).containsExactly(SUBJECT);
    assertThat(ofStudy.origins("QS.QSORRES.WALKS")).containsExactly(STAFF);
    assertThat(ofStudy.origins("VS.VSORRES.WEIGHT")).containsExactly(STAFF);
  }

  @Test
  void aCodelistHasAllTheFormsChoicesAsTheDataSpellsThem() {
    assertThat(ofStudy.terms("QS.QSORRES.SLEEP")).containsExactly("Poor", "Fair", "Good");
    assertThat(ofStudy.terms("QS.QSSTRESC.MOOD"))
        .containsExactly("1=Bad & sad", "2=So-so (1 < 2)", "3=Tres bien");
    assertThat(ofStudy.terms("QS.QSORRES.WALKS")).containsExactly("Y=Yes", "N=No");
    assertThat(ofStudy.terms("LB.LBORRES.PROT")).containsExactly("NEGATIVE", "TRACE", "POSITIVE");
    assertThat(ofSample.terms("RS.RSORRES.MIRS")).hasSize(5).contains("3=Grade 3");
  }

  @Test
  void keysAreUniqueAndNaturalWhereverTheDataAllows() {
    for (Output output : List.of(sample, study)) {
      DefineXml define = DefineXml.of(output);
      for (String dataset : define.datasets()) {
        List<String> keys = define.keys(dataset);
        List<Map<String, String>> rows = output.rows(dataset.toLowerCase(Locale.ROOT) + ".csv");
        assertThat(rows.stream().map(row -> keys.stream().map(row::get).toList()))
            .as(dataset)
            .doesNotHaveDuplicates();
        // TSSEQ is the standard's own key.
        boolean numbered = dataset.equals("TS");
        assertThat(keys.stream().anyMatch(key -> key.endsWith("SEQ")))
            .as(dataset)
            .isEqualTo(numbered);
      }
    }
    assertThat(ofStudy.keys("VS")).containsExactly("STUDYID", "USUBJID", "VSTESTCD", "VSDTC");
    assertThat(ofSample.keys("MK")).contains("MKLAT");
    assertThat(ofStudy.keys("MK")).contains("MKREPNUM");
  }

  @Test
  void aDatasetAboutNoSubjectHasUniqueKeysToo() throws IOException {
    Path input = Files.createDirectory(folder.resolve("devices"));
    for (String file : List.of("dm.xpt", "di.xpt")) {
      Files.copy(Needs.shared("data/cdisc/example-study/" + file), input.resolve(file));
    }
    // With one device, the rows differ without SPDEVID.
    Files.writeString(
        input.resolve("dt.csv"),
        "STUDYID,DOMAIN,DTSEQ,SPDEVID,DTTERM\nCDISCPILOT01,DT,1,D1,Shipped\n");
    Output output = toSdtm(input, "devices-out");
    DefineXml define = DefineXml.of(output);
    assertThat(define.keys("DI")).containsExactlyInAnyOrder("STUDYID", "SPDEVID", "DIPARMCD");
    assertThat(define.keys("DT")).containsExactlyInAnyOrder("STUDYID", "SPDEVID", "DTTERM");
    assertThat(output.text("define.xml"))
        .contains("One record per identifier per device")
        .doesNotContain("per observation per subject");
  }

  @Test
  void fhirFromElsewhereGivesItsVersionsReportersAndFormulas() {
    Output output = toSdtm(RESOURCES.resolve("define-bundle.json"), "foreign");
    DefineXml define = DefineXml.of(output);
    assertThat(define.dictionary("AE.AEDECOD")).isEqualTo("MedDRA 26.1");
    assertThat(define.dictionary("VS.VSLOINC")).isEqualTo("LOINC 2.77");
    assertThat(output.findings("no-dictionary-version")).isEmpty();
    assertThat(define.origins("VS.VSORRES.WEIGHT")).containsExactly(SUBJECT);
    assertThat(flagged(output, "VS")).containsExactly("BMI 25");
    assertThat(define.origins("QS.QSORRES.ACHE")).containsExactly(SUBJECT);
    assertThat(define.terms("QS.QSSTRESC.ACHE")).containsExactly("0=None", "1=Some");
    assertThat(define.method("QS.QSORRES.SCORE")).endsWith("%ache * 10");

    Output again = toSdtm(output.folder(), "foreign-again");
    assertThat(DefineXml.of(again).dictionary("AE.AEDECOD")).isEqualTo("MedDRA 26.1");
    assertThat(flagged(again, "VS")).containsExactly("BMI 25");
    assertThat(DefineXml.of(again).origins("VS.VSORRES.BMI")).containsExactly(DERIVED);
  }

  @Test
  void aVersionComesFromTheStudyFileOrIsReportedMissing() throws IOException {
    Path input = Files.createDirectory(folder.resolve("unversioned"));
    Files.writeString(
        input.resolve("bundle.json"),
        Files.readString(RESOURCES.resolve("define-bundle.json"))
            .replaceAll("\"version\": \"[\\d.]+\",", ""));
    Files.writeString(input.resolve("study.yaml"), "dictionaries: {LOINC: '2.80'}");
    Output output = toSdtm(input, "unversioned-out");
    assertThat(DefineXml.of(output).dictionary("VS.VSLOINC")).isEqualTo("LOINC 2.80");
    assertThat(DefineXml.of(output).dictionary("AE.AEDECOD")).isEqualTo("MedDRA");
    assertThat(output.findings("no-dictionary-version"))
        .singleElement()
        .asString()
        .contains("warning", "MedDRA");
  }

  @Test
  void defineXmlIsValidAndTheSameByWayOfFhir() throws IOException, InterruptedException {
    Output fhir = Cli.convert(STUDY, "fhir", folder.resolve("fhir"));
    assertThat(toSdtm(fhir.folder(), "detour").data()).isEqualTo(study.data());
    run(
        Needs.program("xmllint"),
        "--nonet",
        "--noout",
        "--schema",
        Needs.shared("data/cdisc/schemas/cdisc-define-2.1/define2-1-0.xsd"),
        study.folder().resolve("define.xml"));
  }

  @Test
  void thePageKeepsTextAsTextAndEveryLinkLeadsSomewhere() {
    Document page = Jsoup.parse(study.text("define.html"));
    assertThat(page.select("script")).isEmpty();
    assertThat(page.text())
        .contains(
            "Grip & mood <script>alert(\"x\")</script> study",
            "QSTESTCD = MOOD",
            "2 = So-so (1 < 2)",
            "[mood]+[sleep]");
    Set<String> ids = Set.copyOf(page.select("[id]").eachAttr("id"));
    assertThat(page.select("a").eachAttr("href"))
        .contains("./csdrg.docx", "#IG.QS", "#VL.QS.QSORRES", "#CL.LOINC")
        .anyMatch(link -> link.startsWith("./acrf.pdf#page="))
        .allMatch(
            link ->
                link.startsWith("#")
                    ? ids.contains(link.substring(1))
                    : Files.exists(study.folder().resolve(link.split("#", -1)[0])));
  }

  @Test
  void xsltprocMakesTheSamePageWithTheStylesheetThatDefineXmlNames()
      throws IOException, InterruptedException {
    Document theirs =
        Jsoup.parse(
            run(Needs.program("xsltproc"), "--nonet", sample.folder().resolve("define.xml")));
    Document ours = Jsoup.parse(sample.text("define.html"));
    assertThat(ours.select("td").eachText())
        .hasSizeGreaterThan(1000)
        .isEqualTo(theirs.select("td").eachText());
    assertThat(ours.select("a").eachAttr("href")).isEqualTo(theirs.select("a").eachAttr("href"));
  }

  @Test
  void pythonDocxReadsTheGuideWithTheReportsTotals() throws IOException, InterruptedException {
    Needs.present(
        Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/docx")), "Debian's python3-docx");
    JsonNode guide =
        new ObjectMapper()
            .readTree(
                run(
                    "/usr/bin/python3",
                    RESOURCES.resolve("judge_docx.py"),
                    sample.folder().resolve("csdrg.docx")));
    assertThat(texts(guide, "paragraphs"))
        .containsSubsequence(
            "Heading 1: Introduction",
            "Heading 1: Protocol Description",
            "Heading 1: Subject Data Description",
            "Heading 2: Annotated CRFs",
            "Heading 3: QS – Questionnaires",
            "Heading 1: Data Conformance Summary");
    JsonNode values = sample.report().path("values");
    long withoutEpoch =
        sample.rows("gf.csv").stream()
            .filter(row -> row.getOrDefault("EPOCH", "").isEmpty())
            .count();
    assertThat(texts(guide, "rows"))
        .contains(
            String.format(
                Locale.ROOT, "Read | All of the above | %,d", values.path("read").asLong()),
            String.format(
                Locale.ROOT,
                "Unmapped | Without a place in SDTM | %,d",
                values.path("unmapped").asLong()),
            "Consent withdrawn | 1",
            "QS | Questionnaires | Findings | " + sample.rows("qs.csv").size() + " | SUPPQS",
            "QSDEVICE | Submission Device | Collected")
        .anyMatch(row -> row.startsWith("term-added (info) |") && row.contains("extensible"))
        .anyMatch(
            row -> row.startsWith("CORE-000701 |") && row.contains("GF (" + withoutEpoch + ")"));
    assertThat(texts(guide, "headersRepeat")).containsOnly("true");
    assertThat(texts(guide, "footerFields")).containsExactly("PAGE", "NUMPAGES");
    assertThat(texts(guide, "requests"))
        .isNotEmpty()
        .allMatch(text -> text.startsWith("[Sponsor: "));
  }

  private static List<String> texts(JsonNode guide, String list) {
    return guide.path(list).valueStream().map(JsonNode::asText).toList();
  }

  @Test
  void theGuideCountsWhatIsWithheldAndShowsNoneOfIt() {
    assertThat(study.text("report/findings.csv")).contains("7731");
    assertThat(study.guide())
        .contains("leave out 1 of the source's subjects", "Consent refused")
        .doesNotContain("7731", "Zarzuela", "Quillfeather", "Oddbody", "2019-11", "93.7", "171.3")
        .doesNotContain("WELL-101", "records.csv");
  }

  @Test
  void theGuideIsTheSameInEachRunAndAnEditedOneIsNotReplaced() throws IOException {
    Path guide = toSdtm(STUDY, "twice").folder().resolve("csdrg.docx");
    assertThat(guide).hasSameBinaryContentAs(study.folder().resolve("csdrg.docx"));
    Files.writeString(guide, "edited");
    Cli second = Cli.run("convert", STUDY, "--to", "sdtm", "--out", folder.resolve("twice"));
    assertThat(second.err()).contains("csdrg.docx was changed");
    assertThat(guide).hasContent("edited");
  }

  @Test
  void readersPassOverTheDocumentsInSilence() {
    Cli.run("validate", study.folder(), "--out", folder.resolve("checked"));
    Output back = Cli.convert(study.folder(), "fhir", folder.resolve("back"));
    for (Output output : List.of(new Output(folder.resolve("checked")), back)) {
      assertThat(output.text("report/index.html")).contains("qs.csv");
      assertThat(output.text("report/findings.csv")).doesNotContain("csdrg", "define", ".xsl");
    }
  }
}
