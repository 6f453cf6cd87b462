package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layouts that an export has, and what is said of one that cannot be read. */
class ExportLayoutsTest {
  private static final String RAW =
      """
      id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,seen,grade,sym___1,sym____7,exam_complete,lab_seen,fvc,lab_complete
      a,first_visit_arm_1,,,2024-02-01,2,1,0,2,,,
      a,first_visit_arm_2,lab,1,,,,,,2024-03-13,2.75,1
      """;

  @TempDir Path folder;

  /** Its labels repeat, and the labels of one choice are other choices' codes. */
  private SmallProject project() throws IOException {
    return new SmallProject(folder)
        .field("seen", "exam", "text", "Date", "", "date_dmy")
        .field("grade", "exam", "radio", "<b>Grade</b>", "1, 0 | 2, 1 | 3, 2")
        .field("sym", "exam", "checkbox", "Symptoms", "1, Pain | -7, Refused")
        .field("lab_seen", "lab", "text", "Date", "", "date_ymd")
        .field("fvc", "lab", "text", "FVC", "", "number")
        .with(
            "events.csv",
            "event_name,arm_num,unique_event_name,event_id\nFirst visit,1,first_visit_arm_1,41\nFirst visit,2,first_visit_arm_2,42\n");
  }

  private void assertSameAsRaw(String name, String text) throws IOException {
    assertThat(project().with(name, text).fhir().data())
        .isEqualTo(project().data(RAW).fhir().data());
  }

  private static void assertRefused(SmallProject project, String... words) {
    assertThat(project.refusal()).contains(words);
  }

  @Test
  void anExportWithLabelsGivesTheSameAsOneWithCodes() throws IOException {
    assertSameAsRaw(
        "labels.csv",
        """
        Study ID,Event Name,Repeat Instrument,Repeat Instance,Date,Grade,Symptoms (choice=Pain),Symptoms (choice='Refused'),Complete?,Date,FVC,Complete?
        a,First visit (Arm 1: A),,,2024-02-01,1,Checked,Unchecked,Complete,,,
        a,First visit (Arm 2: B),Lung function,1,,,,,,2024-03-13,2.75,Unverified
        """);
  }

  @Test
  void labelsOfALaterFormAloneAreMatchedOrRefused() throws IOException {
    SmallProject project =
        project().data("Study ID,Date,FVC,Complete?\na,2024-03-13,2.75,Complete\n");
    assertThat(project.column("lab_seen")).containsExactly("2024-03-13");
    assertRefused(
        project().data("Study ID,Date,Complete?\na,2024-03-13,Complete\n"),
        "\"Date\"",
        "several fields");
    assertRefused(
        project().data("Study ID,Grade,Shoe size,Complete?\na,1,9,Complete\n"),
        "\"Shoe size\"",
        "raw data");
    assertRefused(
        project().data("Study ID,Event Name,FVC,Complete?\na,Second visit,1,Complete\n"),
        "data.csv:2",
        "Define My Events");
  }

  @Test
  void twoChoicesWithOneLabelAreNotToldApart() throws IOException {
    SmallProject project =
        new SmallProject(folder)
            .field("arm", "exam", "radio", "Arm", "1, Same | 2, Same | 3, Other")
            .data("Study ID,Arm,Complete?\na,Same,Complete\nb,Other,Complete\n");
    assertThat(project.hasErrors()).isTrue();
    assertThat(project.answers("arm"))
        .extracting(answer -> answer.at("/valueCoding/code").asText())
        .containsExactly("3");
    assertThat(project.output().findings("ambiguous-label")).hasSize(1);
  }

  @Test
  void oneRowForEachValueGivesTheSameAsAFlatExport() throws IOException {
    assertSameAsRaw(
        "eav.csv",
        """
        record,event_id,redcap_repeat_instrument,redcap_repeat_instance,field_name,value
        a,42,lab,1,fvc,2.75
        a,first_visit_arm_1,,,id,a
        a,first_visit_arm_1,,,seen,2024-02-01
        a,first_visit_arm_1,,,sym,1
        a,first_visit_arm_1,,,grade,2
        a,first_visit_arm_1,,,exam_complete,2
        a,42,lab,1,lab_seen,2024-03-13
        a,42,lab,1,lab_complete,1
        """);
  }

  @Test
  void theApisFlatXmlGivesTheSameAsCsv() throws IOException {
    assertSameAsRaw(
        "records.xml",
        """
        <?xml version="1.0" encoding="UTF-8" ?>
        <records><item><id>a</id><redcap_event_name><![CDATA[first_visit_arm_1]]></redcap_event_name><seen>2024-02-01</seen><grade>2</grade>
        <sym___1>1</sym___1><sym____7>0</sym____7><exam_complete>2</exam_complete></item>
        <item><id>a</id><redcap_event_name>first_visit_arm_2</redcap_event_name><redcap_repeat_instrument>lab</redcap_repeat_instrument>
        <redcap_repeat_instance>1</redcap_repeat_instance><lab_seen>2024-03-13</lab_seen><fvc>2.75</fvc><lab_complete>1</lab_complete></item></records>
        """);
  }

  @Test
  void aProjectXmlKeepsItsLineBreaksAndLineNumbers() throws IOException {
    SmallProject project =
        project()
            .field("note", "lab", "notes", "Note")
            .with(
                "data.xml",
                """
        <ODM xmlns:redcap="https://projectredcap.org"><!-- it's "odd" --><ClinicalData>
        <SubjectData SubjectKey="a"><FormData FormOID="Form.lab" FormRepeatKey="1">
        <ItemData ItemOID="note" Value="one
        two"/>
        <ItemData ItemOID="fvc" Value="high"/>
        </FormData></SubjectData></ClinicalData></ODM>
        """);
    assertThat(project.hasErrors()).isTrue();
    assertThat(project.answers("note").get(0).path("valueString").asText()).isEqualTo("one\ntwo");
    assertThat(project.output().findings("invalid-number").get(0).path("line").asInt())
        .isEqualTo(5);
  }

  @Test
  void eachCellOfIndentedJsonHasItsOwnLine() throws IOException {
    SmallProject project =
        project().with("data.json", "[{\n\"id\": \"a\",\n\"grade\": 2,\n\"fvc\": \"high\"\n}]");
    assertThat(project.hasErrors()).isTrue();
    assertThat(project.output().findings("invalid-number").get(0).path("line").asInt())
        .isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/2/2024|13/2/2024|2024-02-01", "1/2/2024|2/13/2024|2024-01-02",
            "01.02.2024 00:00|13.02.2024|2024-02-01",
        "1-Feb-2024|Feb 13, 2024|2024-02-01", "2024/2/1|20240213|2024-02-01",
            "45323|45335|2024-02-01"
      })
  void theWholeFileSettlesItsDates(String first, String second, String meant) throws IOException {
    assertThat(project().data("id;seen\na;" + first + "\nb;" + second + "\n").column("seen"))
        .containsExactly(meant, "2024-02-13");
  }

  @Test
  void theOrderOfDayAndMonthIsNeverGuessed() throws IOException {
    SmallProject project = project().data("id,seen\na,1/2/2024\nb,3/4/2024\n");
    assertRefused(project, "data.csv:2", "--date-order");
    assertThat(project.column("seen", options -> options.dateOrder("mdy")))
        .containsExactly("2024-01-02", "2024-03-04");
    assertRefused(project().data("id,seen\na,13/2/2024\nb,2/13/2024\n"), "data.csv:2", "line 3");

    SmallProject stray = project().data("id,seen\na,1/2/2024\nb,2024-03-04\nc,1/2/24\n");
    assertThat(stray.hasErrors()).isTrue();
    assertThat(stray.answers("seen")).hasSize(1);
    assertThat(stray.output().findings("two-digit-year")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,234|2,5|1.234",
        "1,234|1,234.5|1234",
        "1.234|1.234,5|1234",
        "1.234|2.5|1.234",
        "1.5E+02|2|150",
        "−1|2|-1",
        "1,234|2|",
        "1,234|2.5|",
        "1.234|2,5|",
        "85%|2|"
      })
  void theWholeFileSettlesItsNumbers(String first, String second, String meant) throws IOException {
    SmallProject project = project().data("id;fvc\na;" + first + "\nb;" + second + "\n");
    assertThat(project.hasErrors()).isEqualTo(meant == null);
    assertThat(project.back().get(0)).containsEntry("fvc", meant == null ? "" : meant);
  }

  @Test
  void aWholeNumberFollowsTheFilesDecimalMark() throws IOException {
    for (String row : List.of("a;1,317;2.5", "a;1.317;2,5")) {
      assertThat(
              project()
                  .field("ctg", "lab", "text", "CTG", "", "integer")
                  .data("id;ctg;fvc\n" + row)
                  .column("ctg"))
          .containsExactly("1317");
    }
  }

  @Test
  void whatCannotBeReadIsNamed() throws IOException {
    assertRefused(
        project().with("data.json", "[{\"id\":\"a\"},\n{\"id\":\"b\",\"fvc\":\"2."),
        "data.json:2",
        "cut off");
    assertRefused(
        project().with("data.json", "[{\"id\":\"a\"},\n{\"id\":\"b\"}"), "data.json:2", "cut off");
    assertRefused(
        project().with("data.json", "[{\"id\":\"a\",\"x\":" + "[".repeat(500)),
        "data.json:1",
        "100 levels");
    assertRefused(
        project().with("data.json", "{\"error\":\"You do not have permissions\"}"),
        "error message from REDCap");
    assertRefused(
        project().with("p.xml", "<ODM xmlns:redcap=\"https://projectredcap.org\">\n<Study>"),
        "p.xml:2",
        "cut off");
    assertRefused(
        project()
            .with(
                "p.xml",
                "<!DOCTYPE ODM [<!ENTITY x \"y\">]><ODM xmlns:redcap=\"https://projectredcap.org\">&x;</ODM>"),
        "DOCTYPE");
    assertRefused(project().data("seen,fvc\n2024-01-01,2\n"), "no column id");
    assertRefused(project().data("id,fvc,FVC\na,1,2\n"), "data.csv:1", "twice");
    assertRefused(project().data("id,fvc\na,1\nTotal,1\n"), "data.csv:3", "total");
    assertRefused(project().data("id,fvc\n1.23457E+11,1\n"), "data.csv:2", "record id");
    assertRefused(project().data("id,other,other_complete\na,1,2\n"), "another project's");
    assertRefused(project().data(""), "data.csv", "empty");
  }

  @Test
  void anExportOfAnotherProjectNeedsItsDictionary() throws IOException {
    for (String text : List.of(RAW, "Study ID,Date,Complete?\na,2024-01-01,Complete\n")) {
      SmallProject project = project().data(text);
      Files.delete(project.in().resolve("dictionary.csv"));
      assertRefused(project, "data.csv", "Data Dictionary", "--dictionary");
    }
  }

  @Test
  void twoExportsThatDisagreeAreNotSettledInSilence() throws IOException {
    SmallProject project =
        project().data("id,fvc\na,1\n").with("later.json", "[{\"id\":\"a\",\"fvc\":\"2\"}]");
    assertThat(project.hasErrors()).isTrue();
    assertThat(project.answers("fvc")).isEmpty();
    assertThat(project.output().findings("conflicting-rows")).isNotEmpty();
  }
}
