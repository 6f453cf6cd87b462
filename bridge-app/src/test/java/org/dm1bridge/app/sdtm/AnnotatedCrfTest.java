package org.dm1bridge.app.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotation;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineNode;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.Poppler;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** acrf.pdf, held against the ledger and define.xml of the same run. */
class AnnotatedCrfTest {
  private static final String CASES = "bridge-app/src/test/cases/";
  private static final String NOT_SUBMITTED = "[NOT SUBMITTED]";
  private static final Pattern ITEM =
      Pattern.compile("(?s)<ItemDef OID=\"IT\\.([^\"]+)\"(.*?)</ItemDef>");
  private static final Pattern PAGES = Pattern.compile("PageRefs=\"([^\"]*)\"");

  @TempDir static Path folder;
  private static Output sample;
  private static Output mapped;
  private static Output events;

  @BeforeAll
  static void convert() throws IOException {
    sample = toSdtm(Needs.project("samples/registry"), "sample");
    Path map =
        Files.writeString(
            folder.resolve("fields.csv"),
            """
            field,target,unit
            brthdat,DM.BRTHDTC,
            sex,DM.SEX,
            race,DM.RACE,
            ethnic,omit,
            vsdat,VS.VSDTC,
            sysbp_vsorres,VS[SYSBP].VSORRES,
            sysbp_vsorresu,VS[SYSBP].VSORRESU,
            weight_vsorres,VS[Weight in the morning].VSORRES,kg
            lbdat,LB.LBDTC,
            lbtest,LB.LBTEST,
            lborres,LB.LBORRES,
            lborresu,LB.LBORRESU,
            aeterm,AE.AETERM,
            aestdat,AE.AESTDTC,
            aesev,AE.AESEV,
            aeser,SUPPAE.AEGRAVE,
            cmtrt,CM.CMTRT,
            cmdose,CM.CMDOSE,
            cmdosu,CM.CMDOSU,
            mhstdat,MH[Asthma].MHSTDTC,
            """);
    Path input = Needs.project(CASES + "mapping/cdash-names/input");
    mapped = toSdtm(input, "mapped", "--fields", map);
    Cli.convert(input, "fhir", folder.resolve("mapped-fhir"), "--fields", map);
    events = toSdtm(projectWithEvents(), "events");
  }

  private static Path projectWithEvents() throws IOException {
    Path project = Files.createDirectory(folder.resolve("project"));
    Files.writeString(
        project.resolve("dictionary.csv"),
        """
        field_name,form_name,section_header,field_type,field_label,select_choices_or_calculations,field_note,text_validation_type_or_show_slider_number,branching_logic
        record_id,intake,,text,Record,,,,
        contact,intake,<b>Reaching you</b>,text,How?,,,email,
        smoker,habits,,yesno,Smoker?,,,,
        packs_per_day,habits,,text,Päckchen,,per day,number,[smoker] = '1'
        never_answered,closing,,radio,Outcome,"1, Well | 2, Ill",,,
        """);
    Files.writeString(
        project.resolve("records.csv"),
        """
        record_id,redcap_event_name,contact,smoker,packs_per_day,never_answered
        p7731,start_arm_1,a@example.org,1,1.375,
        p7731,end_arm_1,,0,,
        """);
    Files.writeString(
        project.resolve("mapping.csv"),
        """
        arm_num,unique_event_name,form
        1,start_arm_1,intake
        1,start_arm_1,habits
        1,end_arm_1,habits
        1,end_arm_1,closing
        """);
    return project;
  }

  private static Output toSdtm(Path input, String name, Object... options) {
    List<Object> all = new ArrayList<>(List.of("--format", "csv", "--ledger"));
    all.addAll(List.of(options));
    return Cli.convert(input, "sdtm", folder.resolve(name), all.toArray());
  }

  private static Path pdf(Output output) {
    return output.folder().resolve("acrf.pdf");
  }

  /** The texts of the FreeText annotations, by the field that they stand beside. */
  private static Map<String, List<String>> annotations(Output output) throws IOException {
    Map<String, List<String>> texts = new HashMap<>();
    try (PDDocument pdf = Loader.loadPDF(pdf(output).toFile())) {
      for (PDPage page : pdf.getPages()) {
        for (PDAnnotation box : page.getAnnotations(one -> one.getSubtype().equals("FreeText"))) {
          assertThat(box.getNormalAppearanceStream()).isNotNull();
          texts
              .computeIfAbsent(box.getCOSObject().getString(COSName.SUBJ), key -> new ArrayList<>())
              .add(box.getContents());
        }
      }
    }
    return texts;
  }

  @Test
  void aVariantsFieldsNameTheTestThatItsRowsHave() throws IOException {
    assertThat(annotations(sample).get("loinc_81290_9"))
        .containsExactly("GFORRES when GFTESTCD = SHRTVAR");
  }

  @Test
  void eachDeliveryOfTheLedgerIsAnnotatedOnItsField() throws IOException {
    Output visits = toSdtm(Needs.project(CASES + "visits/listed/input"), "visits");
    for (Output output : List.of(sample, mapped, events, visits)) {
      Map<String, List<String>> annotations = annotations(output);
      List<List<String>> deliveries =
          output.rows("report/ledger.csv").stream()
              .filter(line -> line.getOrDefault("file", "").endsWith(".csv"))
              .map(
                  line ->
                      List.of(
                          line.get("field"),
                          line.getOrDefault("dataset", ""),
                          line.getOrDefault("variable", "")))
              .filter(delivery -> !delivery.get(2).isEmpty())
              .distinct()
              .toList();
      assertThat(deliveries)
          .isNotEmpty()
          .allSatisfy(
              delivery -> {
                String place =
                    delivery.get(1).matches("SUPP.*|SQAP.*") ? ".* in " + delivery.get(1) : "";
                assertThat(annotations.get(delivery.get(0).split("___", 2)[0]))
                    .doesNotContain(NOT_SUBMITTED)
                    .anyMatch(
                        Pattern.compile("\\b" + delivery.get(2) + "\\b" + place).asPredicate());
              });
    }
  }

  @Test
  void aSelectorThatShowsIsDeliveredInTheLedger() {
    assertThat(sample.rows("report/ledger.csv"))
        .filteredOn(
            line ->
                "dm1_med_kind".equals(line.get("field")) && "CMSOURCE".equals(line.get("variable")))
        .isNotEmpty()
        .hasSameSizeAs(
            sample.rows("suppcm.csv").stream()
                .filter(row -> "CMSOURCE".equals(row.get("QNAM")))
                .toList());
  }

  @Test
  void aChoicesLabelAndAComparatorAreAnnotated() throws IOException {
    Map<String, List<String>> annotations =
        annotations(toSdtm(Needs.project(CASES + "mapping/neighbours/input"), "neighbours"));

    assertThat(annotations.get("smoking")).anyMatch(text -> text.startsWith("SUOCCSRC in SUPPSU"));
    assertThat(annotations.get("crp_sign")).contains("LBORRES when LBTESTCD = CRP");
  }

  @Test
  void aTablesFieldsNameTheirTestsAndNothingElse() throws IOException {
    Map<String, List<String>> annotations = annotations(sample);

    assertThat(annotations.get("loinc_8462_4"))
        .contains("VSORRES when VSTESTCD = DIABP", "VSORRESU = mmHg")
        .noneMatch(text -> text.contains("SYSBP"));
    assertThat(annotations.get("dm1_ctg_repeats")).contains("GFORRES when GFTESTCD = VNTR");
    assertThat(annotations.get("snomedct_432213005"))
        .containsExactly("MHSTDTC (MHEVDTYP = DIAGNOSIS)");
    assertThat(annotations.get("dm1_language")).containsExactly("LANGUAGE in SUPPDM");
    assertThat(annotations.get("ncit_c25712")).as("its test is an answer").contains("LBORRES");
    assertThat(annotations.get("loinc_54112_8")).as("blank in the sample").contains("MHTERM");
    assertThat(annotations.get("disease_coding")).contains("MHSRCSYS in SUPPMH");
    assertThat(annotations.get("dm1_med_kind")).containsExactly("CMSOURCE in SUPPCM");
    assertThat(annotations.get("dm1_med_ongoing")).contains("CMSTATUS in SUPPCM", "CMENRTPT");
    assertThat(sample.rows("mh.csv").get(0)).doesNotContainKey("MHLOC");
    assertThat(annotations.get("snomedct_363698007")).contains("MHLOC / MHLAT (no data)");
    assertThat(annotations.get("dm1_visit_complete")).containsExactly(NOT_SUBMITTED);
    assertThat(annotations.get("Domain")).contains("VS (Vital Signs)");
  }

  @Test
  void aQualifierThatTheStudyLeavesOutIsNotSubmitted() throws IOException {
    Path study = Files.writeString(folder.resolve("clinical.yaml"), "qualifiers: clinical");
    Path records = Needs.project("samples/registry/records.csv");

    Map<String, List<String>> annotations =
        annotations(toSdtm(records, "clinical", "--study", study));

    assertThat(annotations(sample).get("dm1_assessor")).contains("VSPERFID in SUPPVS");
    assertThat(annotations.get("dm1_assessor")).containsExactly(NOT_SUBMITTED);
    assertThat(annotations.get("dm1_mirs")).contains("RSORRES when RSTESTCD = MIRS");
  }

  @Test
  void consentAndEnrolmentNameTheirVariables() throws IOException {
    Map<String, List<String>> annotations =
        annotations(toSdtm(Needs.project(CASES + "consent/field-map/input"), "consent"));

    assertThat(annotations.get("q1")).contains("DSTERM", "DSCORE in SUPPDS");
    assertThat(annotations.get("q2")).contains("DSSTDTC", "RFICDTC");
    assertThat(annotations.get("q3")).contains("DSREUSE in SUPPDS (choice a)");
    assertThat(annotations.get("joined")).contains("RFSTDTC", "ENRLDTC in SUPPDM");
  }

  @Test
  void aMapsFieldsNameTheCodesThatWereWritten() throws IOException {
    Map<String, List<String>> annotations = annotations(mapped);

    assertThat(annotations.get("weight_vsorres"))
        .contains(
            "VSORRES when VSTESTCD = " + code(mapped, "VS", "Weight in the morning"),
            "VSORRESU = kg");
    assertThat(annotations.get("cmstdat")).contains("QSORRES when QSTESTCD = CMSTDAT");
    assertThat(annotations.get("mhstdat")).contains("MHSTDTC when MHTERM = Asthma");
    assertThat(annotations.get("aeser")).containsExactly("AEGRAVE in SUPPAE");
    assertThat(annotations.get("ethnic")).containsExactly(NOT_SUBMITTED);
  }

  private static String code(Output output, String domain, String test) {
    return output.rows(domain.toLowerCase(Locale.ROOT) + ".csv").stream()
        .filter(row -> test.equals(row.get(domain + "TEST")))
        .map(row -> row.getOrDefault(domain + "TESTCD", ""))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void itIsTheBlankFormWithItsEventsAsBookmarks() throws IOException {
    Map<String, List<String>> annotations = annotations(events);

    assertThat(String.join("", Poppler.pages(pdf(events))))
        .containsSubsequence("Reaching you", "Päckchen", "Only if [smoker] = '1'", "Well (1)")
        .contains("per day")
        .doesNotContain("<b>", "p7731", "1.375", "example.org");
    assertThat(annotations.get("contact")).containsExactly(NOT_SUBMITTED);
    assertThat(annotations.get("packs_per_day"))
        .contains("QSORRES when QSTESTCD = " + code(events, "QS", "Packchen"));
    assertThat(annotations.get("never_answered"))
        .singleElement()
        .asString()
        .startsWith("QSORRES when");
    try (PDDocument pdf = Loader.loadPDF(pdf(events).toFile())) {
      assertThat(bookmarks("", pdf.getDocumentCatalog().getDocumentOutline()))
          .contains(
              "/By Visit/start_arm_1/Intake",
              "/By Visit/end_arm_1/Closing",
              "/By Form/Habits/start_arm_1",
              "/By Form/Habits/end_arm_1")
          .doesNotContain("/By Visit/end_arm_1/Intake");
    }
  }

  private static List<String> bookmarks(String path, PDOutlineNode node) {
    List<String> paths = new ArrayList<>(List.of(path));
    for (PDOutlineItem item : node.children()) {
      paths.addAll(bookmarks(path + "/" + item.getTitle(), item));
    }
    return paths;
  }

  @Test
  void theWayThroughFhirGivesTheSameFile() {
    Cli.convert(Needs.project("samples/registry"), "fhir", folder.resolve("sample-fhir"));
    Cli.convert(folder.resolve("project"), "fhir", folder.resolve("events-fhir"));

    for (String name : List.of("sample", "mapped", "events")) {
      assertThat(pdf(toSdtm(folder.resolve(name + "-fhir"), name + "-again")))
          .hasSameBinaryContentAs(folder.resolve(name).resolve("acrf.pdf"));
    }
  }

  @Test
  void eachCollectedItemOfDefineXmlIsOnThePagesThatItNames() {
    Output withoutForms = toSdtm(mapped.folder(), "from-sdtm");
    assertThat(String.join("", Poppler.pages(pdf(withoutForms)))).contains("CDASH: AETERM");

    for (Output output : List.of(sample, mapped, withoutForms)) {
      List<String> pages = Poppler.pages(pdf(output));
      List<MatchResult> collected =
          ITEM.matcher(output.text("define.xml"))
              .results()
              .filter(item -> item.group(2).contains("Type=\"Collected\""))
              .toList();
      assertThat(collected).hasSizeGreaterThan(20);
      for (MatchResult item : collected) {
        String[] names = item.group(1).split("\\.", -1);
        String variable = names[1].equals("QVAL") ? names[names.length - 1] : names[1];
        Matcher numbers = PAGES.matcher(item.group(2));
        assertThat(numbers.find()).as(item.group(1) + " has a page").isTrue();
        for (String page : numbers.group(1).split(" ", -1)) {
          assertThat(pages.get(Integer.parseInt(page) - 1)).as(item.group(1)).contains(variable);
        }
      }
    }
    Matcher weight =
        PAGES.matcher(
            sample.text("define.xml").split("<ItemDef OID=\"IT.VS.VSORRES.WEIGHT\"", -1)[1]);
    assertThat(weight.find()).isTrue();
    assertThat(Poppler.pages(pdf(sample)).get(Integer.parseInt(weight.group(1)) - 1))
        .contains("Body weight [kg]");
  }
}
