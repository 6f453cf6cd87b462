package org.dm1bridge.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.groups.Tuple;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.engine.Reports;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The findings of a REDCap project are told in the words of its forms. */
class FindingLabelsTest {
  private static final String DICTIONARY =
      """
      field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number,identifier
      record_id,intake,text,Record,,,%s
      code,intake,text,Study code,,,
      surname,intake,text,Family name,,,y
      agreed,intake,yesno,Did the patient consent to the study?,,,
      mood,intake,radio,"<b>Mood</b> &amp; &lt;i&gt;sleep {code}","1, <i>Good</i> | 2, Bad",,
      aids,intake,checkbox,=Aids used,"1, Cane | 2, Wheelchair",,
      remark,intake,notes,%s,,,
      drug,medicines,text,Medicine,,,
      dose,medicines,text,Daily dose,,number,
      """;

  private static final String RECORDS =
      """
      record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,code,surname,agreed,mood,aids___1,aids___2,remark,drug,dose
      K7731,base_arm_1,,,P-A,Okonkwo,1,7,0,5,walks daily,,
      K7731,week_4_arm_1,medicines,1,,,,,,,,Aspirin,
      K7731,week_4_arm_1,medicines,2,,,,,,,,Mexiletine,200
      K7732,base_arm_1,,,P-B,Lindqvist,1,1,0,0,,,
      K7732,base_arm_1,,,P-B,Lindqvist,1,2,0,0,,,
      K7733,base_arm_1,,,P-C,Moreau,0,1,0,0,,,
      """;

  @TempDir static Path folder;
  private static Output open;
  private static Output hidden;
  private static String console;

  @BeforeAll
  static void convert() throws IOException {
    hidden = convert("hidden", "y");
    open = convert("open", "");
  }

  private static Output convert(String name, String idIsIdentifier) throws IOException {
    Path in = Files.createDirectory(folder.resolve(name));
    Files.writeString(
        in.resolve("dictionary.csv"),
        DICTIONARY.formatted(idIsIdentifier, "Anything else ".repeat(20)));
    Files.writeString(in.resolve("records.csv"), RECORDS);
    Files.writeString(
        in.resolve("instrument.csv"), "instrument_name,instrument_label\nintake,First Contact\n");
    Files.writeString(
        in.resolve("event.csv"),
        "event_name,arm_num,unique_event_name\nBaseline,1,base_arm_1\nWeek 4,1,week_4_arm_1\n");
    Files.writeString(
        in.resolve("fields.csv"), "field,target\ncode,DM.SUBJID\ndrug,CM.CMTRT\ndose,CM.CMDOSE\n");
    Output out = new Output(folder.resolve(name + "-out"));
    Cli run = Cli.run("convert", in, "--to", "sdtm", "--format", "csv", "--out", out.folder());
    assertThat(run.status()).as(run.err()).isOne();
    console = run.out();
    return out;
  }

  private static List<Tuple> cells(Output out, String code, String... headers) {
    return out.rows("report/findings.csv").stream()
        .filter(row -> code.equals(row.get("code")))
        .map(row -> tuple(List.of(headers).stream().map(row::get).toArray()))
        .toList();
  }

  @Test
  void aBadValueHasItsRecordFormLabelAndEvent() {
    assertThat(open.text("report/findings.csv"))
        .startsWith(
            "severity,code,file,line,subject,field,value,message,record,form,sourceField,label,event,instance,valueLabel,setting\n");
    assertThat(
            cells(open, "invalid-choice", "subject", "record", "form", "field", "label", "event"))
        .containsExactly(
            tuple("P-A", "K7731", "First Contact", "mood", "Mood & <i>sleep", "Baseline"),
            tuple(
                "P-A",
                "K7731",
                "First Contact",
                "aids___2",
                " =Aids used: Wheelchair",
                "Baseline"));
    assertThat(cells(open, "conflicting-rows", "value", "valueLabel"))
        .containsExactly(tuple("1", "Good"), tuple("2", "Bad"));
    assertThat(open.findings("invalid-choice").get(0).at("/places/0/record").asText())
        .isEqualTo("K7731");
    assertThat(console)
        .contains(
            "mood (Mood & <i>sleep)",
            "Use one of: Good (1), Bad (2).",
            "In study.yaml: consentFields.");
  }

  @Test
  void lateFindingsGoBackToTheirField() {
    String[] headers = {"field", "record", "form", "label", "event", "instance"};
    assertThat(cells(open, "term-not-coded", headers))
        .containsExactly(
            tuple("CMTRT", "K7731", "Medicines", "Medicine", "Week 4", "1"),
            tuple("CMTRT", "K7731", "Medicines", "Medicine", "Week 4", "2"));
    assertThat(cells(open, "CORE-000093", headers))
        .as("a rule that is checked on the finished dataset")
        .containsExactly(tuple("CMDOSU", "K7731", "Medicines", "Medicine", "Week 4", "2"));
    assertThat(cells(open, "CORE-000356", "field", "record", "label"))
        .contains(tuple("COUNTRY", "K7732", ""));
  }

  @Test
  void nothingSpeaksOfFhirOrOfAFileThatAPageEdits() {
    assertThat(cells(open, "no-preferred-coding", "severity")).containsOnly(tuple("info"));
    String page =
        Reports.withLinks(
            Reports.bodyOf(open.text("report/index.html")),
            (to, anchor) -> "/" + to.code() + "#" + anchor);
    assertThat(page)
        .contains(
            "/study#country",
            "/study#id",
            "/coding#whodrug",
            "/map#drug",
            "/privacy#surname",
            "/privacy#agreed",
            "/privacy#remark")
        .doesNotContain("FHIR", "command line", "Patient.", "MedicationStatement", "study.yaml")
        .contains("/study#trialSummary");
  }

  @Test
  void thePageShowsLabelsAsText() {
    assertThat(open.text("report/index.html"))
        .containsSubsequence(
            "This is not one of the field&#39;s choices.<small>Mood &amp; &lt;i&gt;sleep",
            "Record K7731",
            "Record K7733 (P-C)",
            "Family name <code>surname</code><small>First Contact",
            "Did the patient consent to the study? <code>agreed</code>",
            "Anything else… <code>remark</code>")
        .doesNotContain("<i>", "Okonkwo");
  }

  @Test
  void aRecordIdThatIsAnIdentifierIsNowhere() {
    for (String file : List.of("index.html", "report.json", "findings.csv")) {
      assertThat(hidden.text("report/" + file)).contains("P-A", "Medicine").doesNotContain("K773");
    }
    assertThat(hidden.rows("report/findings.csv"))
        .extracting(row -> row.get("record"))
        .containsOnly("");
  }
}
