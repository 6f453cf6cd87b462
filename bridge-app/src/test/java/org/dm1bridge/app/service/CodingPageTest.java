package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.dm1bridge.app.service.ServiceClient.Reply;
import org.junit.jupiter.api.Test;

/** The terms that need coding, out of a project as a table and back in. */
class CodingPageTest {
  private static final SharedService SERVICE = SharedService.shared();
  private static final ServiceClient OWNER = SERVICE.as("coordinator");
  private static final String LONG_TERM = "Pain" + " that comes and goes".repeat(7);

  private static final Map<String, byte[]> EXPORT =
      Map.of(
          "records.csv",
          """
          pid,agreed,surname,event,drug,sign
          1,1,Quillfeather,Headache,Mexitil,HP:0012345
          2,1,Ashgrove,HEADACHE,=Mexitil,
          3,1,Brandywine,Fell with Mr Brandywine,,
          4,0,Coldwater,Syncope,Sotalol,
          5,1,Dunmore,%s,,
          """
              .formatted(LONG_TERM)
              .getBytes(UTF_8),
          "dictionary.csv",
          """
          field_name,form_name,field_type,field_label,select_choices_or_calculations,identifier
          pid,log,text,Study number,,
          agreed,log,yesno,Informed consent given?,,
          surname,log,text,Surname,,y
          event,log,text,Adverse event,,
          drug,log,text,Medication,,
          sign,log,text,Phenotype,BIOPORTAL:HP,
          """
              .getBytes(UTF_8),
          "fields.csv",
          "field,target\nevent,AE.AETERM\ndrug,CM.CMTRT\nsign,MH.MHTERM\n".getBytes(UTF_8));

  private static String create() throws Exception {
    String id = OWNER.upload("/api/projects", EXPORT, "name=Coding").json().path("id").asText();
    OWNER.convert(Map.of("records.csv", EXPORT.get("records.csv")), "to=fhir", "project=" + id);
    return "/projects/" + id;
  }

  private static Reply send(String address, String table, String... fields) throws Exception {
    return OWNER.upload(address, Map.of("filled.csv", table.getBytes(UTF_8)), fields);
  }

  @Test
  void openTermsGoOutAsATableAndTheirCodingReachesTheDatasets() throws Exception {
    String project = create();
    String api = "/api" + project + "/coding/";

    assertThat(OWNER.get(api + "meddra").text())
        .contains("rows,term,decod,ptcd", "\n2,HEADACHE,", "\n1," + LONG_TERM + ",")
        .doesNotContain("Brandywine", "Syncope");
    assertThat(OWNER.get(api + "whodrug").text())
        .contains("1,Mexitil,", "\" =Mexitil\"")
        .doesNotContain("Sotalol");
    assertThat(OWNER.get(api + "labels").text()).contains("HP:0012345");
    assertThat(OWNER.get(project + "/coding").text())
        .contains("HEADACHE")
        .doesNotContain("Brandywine");

    assertThat(
            send(
                    project + "/coding/meddra",
                    "Subject;Verbatim;PT name;PT code\r\nS-1;headache;Headache;10019211\r\nS-5;Pain;;\r\n")
                .status())
        .isEqualTo(302);
    assertThat(
            send(api + "whodrug", "term,decod\nMexitil,MEXILETINE\n").json().path("rows").asInt())
        .isEqualTo(1);
    send(
        api + "labels",
        OWNER
            .get(api + "labels")
            .text()
            .replace("HP:0012345,", "HP:0012345,Abnormal glycosylation"));

    assertThat(OWNER.get(api + "meddra").text()).doesNotContain("HEADACHE").contains(LONG_TERM);
    assertThat(OWNER.get("/api" + project + "/files/coded-meddra.csv").text())
        .contains("10019211")
        .doesNotContain("S-1", "Pain");
    String conversion =
        OWNER.convert(
            Map.of("records.csv", EXPORT.get("records.csv")),
            "to=sdtm",
            "format=csv",
            "project=" + project.substring("/projects/".length()));
    Map<String, String> datasets = OWNER.get(conversion + "/result").unzipped();
    assertThat(datasets.get("ae.csv")).contains("HEADACHE,").contains(",Headache,10019211,");
    assertThat(datasets.get("cm.csv")).contains("Mexitil,MEXILETINE");
    assertThat(datasets.get("mh.csv")).contains("Abnormal glycosylation");
  }

  @Test
  void aTableWithMistakesOrOtherCodingIsRefusedBesideItsField() throws Exception {
    String project = create();
    String page = project + "/coding/meddra";
    send(page, "term,decod\nHeadache,Headache\n");

    Reply wrong =
        send(
            page,
            "term,decod,ptcd,clas\nFall,Fall,<b>1</b>,\nRash,,10037844,\nMexitil,MEXILETINE,,C01BB\n");
    assertThat(wrong.status()).isEqualTo(400);
    assertThat(wrong.text())
        .contains(
            "aria-invalid",
            "Line 2: ptcd must be",
            "Line 3: fill in the column decod",
            "Line 4: this looks like a row of the table for WHODrug");
    assertThat(send(page, "term,decod\nHeadache,\n").text()).contains("No row has anything");
    assertThat(send(page, "term,decod\nHeadache,Migraine\n").status()).isEqualTo(409);
    String stored = "/api" + project + "/files/coded-meddra.csv";
    assertThat(OWNER.get(stored).text()).doesNotContain("Migraine");

    send(page, "term,decod\nHeadache,Migraine\n", "replace=true");
    assertThat(OWNER.get(stored).text()).contains("Migraine");
    assertThat(OWNER.form(page + "/remove", "table=coded-meddra.csv&version=2").status())
        .isEqualTo(409);
    assertThat(OWNER.form(page + "/remove", "table=coded-meddra.csv&version=3").status())
        .isEqualTo(302);
    assertThat(OWNER.get(stored).status()).isEqualTo(404);
  }
}
