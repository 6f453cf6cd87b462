package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dm1bridge.app.service.ServiceClient.Reply;
import org.dm1bridge.testing.Needs;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.FormElement;
import org.junit.jupiter.api.Test;

/** The Study and Privacy pages, filled in and sent as a browser would. */
class SettingsPagesTest {
  private static final String DICTIONARY =
      """
      Variable / Field Name,Form Name,Field Type,Field Label,"Choices, Calculations, OR Slider Labels",Text Validation Type OR Show Slider Number
      record_id,intake,text,Record ID,,
      surname,intake,text,Last name,,
      born,intake,text,Date of birth,,
      agreed,intake,yesno,Informed consent given?,,
      seen,intake,text,Visit date,,date_ymd
      remark,intake,notes,Remarks <b>x</b>,,
      scan,intake,file,Scan,,
      """;
  private static final String RECORDS =
      """
      record_id,redcap_event_name,surname,agreed,seen,remark
      1,follow_up_arm_1,,,2024-06-01,
      1,baseline_arm_1,Marchetti,1,2024-01-01,walks slowly
      """;

  private final ServiceClient user = SharedService.shared().as("coordinator");

  private String project() throws Exception {
    return project(DICTIONARY, RECORDS);
  }

  private String project(String dictionary, String records) throws Exception {
    Reply made =
        user.upload(
            "/projects",
            Map.of(
                "dictionary.csv",
                dictionary.getBytes(UTF_8),
                "records.csv",
                records.getBytes(UTF_8)));
    return URI.create(made.header("Location")).getPath();
  }

  private Document open(String path) throws Exception {
    Reply page = user.get(path);
    assertThat(page.status()).as(page.text()).isEqualTo(200);
    return Jsoup.parse(page.text());
  }

  /** Sends the page's form after edits such as {@code id=value}, or a switch's id to move it. */
  private Reply save(Document page, String... edits) throws Exception {
    for (String edit : edits) {
      String[] parts = edit.split("=", 2);
      var control = page.getElementById(parts[0]);
      if (parts.length == 1) {
        control.attr("checked", !control.hasAttr("checked"));
      } else if (control.is("select")) {
        assertThat(control.children().eachAttr("value")).contains(parts[1]);
        control
            .children()
            .forEach(option -> option.attr("selected", option.val().equals(parts[1])));
      } else {
        control.val(parts[1]);
      }
    }
    FormElement form = (FormElement) page.selectFirst("main form:has(.savebar)");
    return user.form(
        form.attr("action"),
        form.formData().stream()
            .map(field -> field.key() + "=" + URLEncoder.encode(field.value(), UTF_8))
            .collect(Collectors.joining("&")));
  }

  private static Document refused(Reply reply, int status) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(status);
    return Jsoup.parse(reply.text());
  }

  @Test
  void theStudyIsSuggestedCheckedAndSaved() throws Exception {
    String path = project() + "/study";
    Document page = open(path);
    assertThat(page.select("[name^=event-]").eachAttr("value"))
        .containsExactly("baseline_arm_1", "follow_up_arm_1");
    assertThat(page.select("#baselineVisit [selected]").val()).isEqualTo("baseline_arm_1");

    Document wrong =
        refused(
            save(
                page,
                "id=a b",
                "title=A: \"b\" <i>",
                "site=001",
                "timezone=Berlin",
                "SSTDTC=1.2.24",
                "day-1=0",
                "olderThan=x",
                "conditions-code-0=DM1"),
            400);
    assertThat(wrong.select("[aria-invalid]").eachAttr("id"))
        .containsExactlyInAnyOrder(
            "id", "timezone", "SSTDTC", "day-1", "olderThan", "conditions-about-0");
    assertThat(wrong.select(".message").text()).doesNotContain("study.yaml");
    assertThat(
            save(
                    wrong,
                    "id=REG",
                    "timezone=Europe/Oslo",
                    "SSTDTC=2024-01-01",
                    "day-1=90",
                    "position-1=0.5",
                    "olderThan=17",
                    "conditions-code-0=")
                .header("Location"))
        .endsWith("/map");

    Document saved = open(path);
    assertThat(saved.select("#title, #site, #day-0, [name=event-0]").eachAttr("value"))
        .containsExactly("A: \"b\" <i>", "001", "follow_up_arm_1", "90");
    assertThat(saved.select("form .suggested")).isEmpty();
    Document warned = refused(save(saved, "id=OTHER"), 400);
    warned.selectFirst("[name=newId]").attr("checked", true);
    assertThat(save(warned).header("Location")).endsWith("/map");
  }

  private String project(String dictionary, String records, String study) throws Exception {
    Map<String, byte[]> files =
        Map.of(
            "dictionary.csv",
            dictionary.getBytes(UTF_8),
            "records.csv",
            records.getBytes(UTF_8),
            "study.yaml",
            study.getBytes(UTF_8));
    Reply made = user.upload("/api/projects", files, "name=Trial");
    assertThat(made.status()).as(made.text()).isEqualTo(201);
    return withExport(made, records);
  }

  /** Gives a project from the API an export, and returns its address. */
  private String withExport(Reply made, String records) throws Exception {
    String project = "/projects/" + made.json().path("id").asText();
    user.upload(project + "/uploads", Map.of("records.csv", records.getBytes(UTF_8)));
    return project;
  }

  private String studyFile(String project) throws Exception {
    return user.get("/api" + project + "/download").unzipped().get("study.yaml");
  }

  @Test
  void aSubmissionsSettingsAreSavedAndUnmovedVisitsKeepTheirNumbers() throws Exception {
    String project =
        project(
            DICTIONARY,
            RECORDS,
            """
    id: REG
    dictionaries: {meddra: "26.0", SNOMED: "2024"}
    trialSummary: {DOSE: 5}
    visits:
      - {event: baseline_arm_1, number: 10}
      - {event: b, number: 20}
      - {event: c, number: 30}
      - {event: follow_up_arm_1, number: 40}
    """);
    Document page = open(project + "/study");
    assertThat(page.select("label").eachText())
        .contains("Clinical Study Sponsor", "WHODrug version");
    assertThat(page.getElementById("dictionaries.MedDRA").val()).isEqualTo("26.0");
    assertThat(page.select("#trialSummary, #dictionaries, #assignVisits")).hasSize(3);
    page.select("#assignVisits [selected]").removeAttr("selected");
    page.select("#assignVisits [value=by-date]").attr("selected", "selected");
    save(
        page,
        "dictionaries.MedDRA=27.1",
        "trialSummary.SPONSOR=A clinic",
        "trialSummary.OBJSEC=Gait\nGrip",
        "position-1=3.5");
    assertThat(studyFile(project))
        .contains(
            "MedDRA: '27.1'",
            "SNOMED: 2024",
            "DOSE: 5",
            "SPONSOR: A clinic",
            "OBJSEC:\n  - Gait\n  - Grip",
            "assignVisits: by-date",
            "number: 10\n- event: c\n- event: b\n",
            "number: 40")
        .doesNotContain("meddra");
  }

  @Test
  void theSiteTheMissingDataCodesAndTheBaselineAreSuggested() throws Exception {
    String project =
        project(
            DICTIONARY + "aids,intake,checkbox,Aids,\"1, Cane\",\n",
            """
    record_id,redcap_event_name,redcap_data_access_group,agreed,seen,aids___1,aids___unk
    1,screening_arm_1,oslo,1,2024-01-01,1,0
    1,nulmeting_arm_1,oslo,,2024-02-01,0,1
    """);
    Document page = open(project + "/study");
    assertThat(page.selectFirst("#site").val()).isEqualTo("oslo");
    assertThat(page.selectFirst("#missingDataCodes-code-0").val()).isEqualTo("UNK");
    assertThat(page.select("#baselineVisit [selected]").val()).isEqualTo("nulmeting_arm_1");
    assertThat(studyFile(project)).doesNotContain("oslo", "UNK");
  }

  private String clinic(String study) throws Exception {
    return project(
        DICTIONARY
            + """
        share_ok,intake,yesno,Agrees to sharing data with industry,,
        creat,intake,text,Creatinine,,number
        aid,intake,radio,Walking aid,"1, Cane | NA, None",
        med_name,medications,text,Medication name,,
        """,
        """
        record_id,redcap_event_name,redcap_data_access_group,agreed,share_ok,seen,creat,aid,remark,med_name
        1,baseline_arm_1,oslo,1,1,2024-02-01,-999,UNK,MSK,Mexiletine
        2,baseline_arm_1,oslo,1,0,NASK,99,NA,,
        3,hospice_arm_1,tromso,0,1,2024-01-06,-888,ASKU,,
        """,
        study);
  }

  private JsonNode report(String project, String purpose) throws Exception {
    String started =
        user.form(project + "/convert", "to=fhir&format-fhir=ndjson&purpose=" + purpose)
            .header("Location");
    return user.get(user.ended("/api" + URI.create(started).getPath()).path("report").asText())
        .json();
  }

  @Test
  void codesTakeARowEachAndOnlySubjectsWhoPassSuggestAnything() throws Exception {
    String project = clinic("title: A clinic\n");
    Document page = open(project + "/study");
    assertThat(page.select("[id^=missingDataCodes-code]").eachAttr("value"))
        .containsExactly("UNK", "NASK", "-999", "", "", "");
    assertThat(page.selectFirst("#site").val()).isEqualTo("oslo");
    assertThat(page.select("main").html())
        .doesNotContain("2024-01-06", "tromso", "hospice", "-888", "ASKU");

    Document wrong =
        refused(
            save(
                page,
                "id=REG",
                "missingDataCodes-code-0=UNK, NASK, -999",
                "missingDataCodes-about-1=NI, -99",
                "missingDataCodes-about-3=Lost",
                "conditions-about-0=http://snomed.info/sct",
                "conditions-code-0=G71.1"),
            400);
    assertThat(wrong.select("[aria-invalid]").eachAttr("id"))
        .containsExactly(
            "missingDataCodes-code-0",
            "missingDataCodes-about-1",
            "missingDataCodes-code-3",
            "conditions-code-0");
    assertThat(wrong.selectFirst("#missingDataCodes-code-0").val()).isEqualTo("UNK, NASK, -999");
    assertThat(
            save(
                    wrong,
                    "missingDataCodes-code-0=UNK",
                    "missingDataCodes-code-1=",
                    "missingDataCodes-about-1=",
                    "missingDataCodes-about-3=",
                    "conditions-code-0=")
                .header("Location"))
        .endsWith("/map");
    Document saved = open(project + "/study");
    assertThat(saved.select("#missingDataCodes").text()).contains("also holds NASK.");

    save(
        saved,
        "conditions-about-0=http://snomed.info/sct",
        "conditions-code-0=77956009",
        "conditions-code-1=urn:clinic|DM1");
    assertThat(studyFile(project))
        .contains("- UNK, Unknown\n- -999\n", "http://snomed.info/sct|77956009", "urn:clinic|DM1");
    assertThat(open(project + "/study").select("#conditions-about-0 [selected]").text())
        .isEqualTo("SNOMED CT");
  }

  @Test
  void aFieldIsConsentToThePurposeThatIsChosenForIt() throws Exception {
    String project = clinic("id: REG\n");
    Document page = open(project + "/privacy");
    assertThat(page.select("#uncovered li").eachText()).contains("Secondary research", "EHDS");
    Document unsaid = refused(save(page, "consent:share_ok"), 400);
    assertThat(unsaid.select("[aria-invalid]").eachAttr("id")).containsExactly("purpose:share_ok");
    assertThat(save(unsaid, "purpose:share_ok=core").header("Location")).endsWith(project);
    assertThat(open(project + "/privacy").select("#left-out").text()).contains("2 of the 3");

    save(open(project + "/privacy"), "purpose:share_ok=secondary-research");
    page = open(project + "/privacy");
    assertThat(page.select("#left-out").text()).contains("1 of the 3");
    assertThat(page.select("#field-share_ok").text()).contains("out of that purpose only");
    assertThat(page.select("#uncovered li").eachText())
        .contains("EHDS")
        .doesNotContain("Secondary research");
    assertThat(studyFile(project)).doesNotContain("share_ok");
    assertThat(report(project, "secondary-research").at("/subjects/withheld").asInt()).isEqualTo(2);
  }

  @Test
  void aFieldKeepsItsReasonAndAChosenWithholdingGivesNoWarning() throws Exception {
    Reply made =
        user.upload(
            "/api/projects",
            Map.of(
                "dictionary.csv",
                    (DICTIONARY + "drug,intake,text,Drug,,\nq7,intake,yesno,Question 7,,\n")
                        .getBytes(UTF_8),
                "records.csv", "record_id,agreed,drug,q7\n1,1,Mexiletine,0\n".getBytes(UTF_8),
                "study.yaml", "id: REG\nconsentFields: {q7: consent}\n".getBytes(UTF_8),
                "fields.csv",
                    "field,target\nsurname,identifier\nremark,identifier\ndrug,CM.CMTRT\nq7,consent[ehds]\n"
                        .getBytes(UTF_8)),
            "name=Trial");
    String project = withExport(made, "record_id,agreed,drug,q7\n1,1,Mexiletine,0\n");
    Document page = open(project + "/privacy");
    assertThat(page.select("#field-surname").text())
        .contains("name or label")
        .doesNotContain("field map");
    assertThat(page.select("#field-remark").text()).contains("The field map lists it");
    assertThat(page.select("#field-drug").text()).contains("rows in CM", "ordinary answers");
    save(page, "withhold:drug");
    assertThat(studyFile(project)).contains("drug").doesNotContain("q7");
    JsonNode report = report(project, "core");
    assertThat(report.at("/subjects/withheld").asInt(-1)).isZero();
    assertThat(report.toString())
        .contains("settings list it")
        .doesNotContain("mapped-field-withheld");
  }

  @Test
  void anExportWhoseDatesCannotBeReadYetDoesNotBlockPrivacy() throws Exception {
    String project = project();
    assertThat(
            user.upload(
                    project + "/uploads",
                    Map.of(
                        "records.csv",
                        RECORDS
                            .replace("2024-06-01", "01/06/2024")
                            .replace("2024-01-01", "01/02/2024")
                            .getBytes(UTF_8)))
                .header("Location"))
        .endsWith(project);
    Document page = open(project + "/privacy");
    assertThat(page.text()).contains("cannot be read yet");
    assertThat(save(page, "withhold:remark").header("Location")).endsWith(project);
    String started =
        user.form(project + "/convert", "to=fhir&format-fhir=ndjson&purpose=core&date-order=dmy")
            .header("Location");
    assertThat(user.ended("/api" + URI.create(started).getPath()).path("status").asText())
        .isEqualTo("done");
  }

  @Test
  void theTextsAndTermsOnPrivacyAreThoseOfTheReport() throws Exception {
    for (Path folder :
        List.of(Needs.shared("data/dictionaries/ibd-3tr"), Needs.project("samples/registry"))) {
      Map<String, byte[]> export = ServiceClient.files(folder);
      export.keySet().retainAll(List.of("dictionary.csv", "records.csv"));
      String project = URI.create(user.upload("/projects", export).header("Location")).getPath();
      Document page = open(project + "/privacy");
      if (folder.endsWith("registry")) {
        assertThat(page.select("#uncovered").text()).doesNotContain("Secondary research", "EHDS");
      }
      save(page);
      String started =
          user.form(project + "/convert", "to=fhir&format-fhir=ndjson&purpose=core")
              .header("Location");
      JsonNode report =
          user.get(user.ended("/api" + URI.create(started).getPath()).path("report").asText())
              .json();
      Set<String> texts = new TreeSet<>();
      for (JsonNode text : report.path("freeText")) {
        String field = text.path("field").asText().replaceFirst("___.*", "");
        if (text.path("term").asBoolean()) {
          assertThat(page.select("#field-" + field).text())
              .as(field)
              .contains("the name of a diagnosis");
        } else {
          texts.add("text:" + field);
        }
      }
      assertThat(page.select("tr:contains(could leave from your export) input").eachAttr("id"))
          .containsExactlyInAnyOrderElementsOf(texts);
      assertThat(report.path("freeText")).isNotEmpty();
      assertThat(page.select("#left-out").text())
          .contains(
              "out %d of the %d "
                  .formatted(
                      report.at("/subjects/withheld").asInt(),
                      report.at("/subjects/read").asInt()));
    }
  }

  @Test
  void onlyChangesToTheSameStudySettingConflict() throws Exception {
    String path = project() + "/study";
    save(open(path), "id=REG");
    Document stale = open(path);
    save(open(path), "site=002", "olderThan=17");
    Document conflict = refused(save(stale, "site=003", "minEncounters=2"), 409);
    assertThat(conflict.select("[role=alert]").text()).contains("coordinator", "\"002\"");
    assertThat(save(conflict).header("Location")).endsWith("/map");
    assertThat(open(path).select("#site, #olderThan, #minEncounters").eachAttr("value"))
        .containsExactly("003", "17", "2");
  }

  @Test
  void savingPrivacyUnchangedLetsTheProjectConvert() throws Exception {
    for (Map<String, byte[]> export :
        List.of(
            Map.of("d.csv", DICTIONARY.getBytes(UTF_8), "r.csv", RECORDS.getBytes(UTF_8)),
            Map.of("p.ndjson", "{\"resourceType\":\"Patient\",\"id\":\"1\"}\n".getBytes(UTF_8)))) {
      String project = URI.create(user.upload("/projects", export).header("Location")).getPath();
      String choices = "to=fhir&format-fhir=ndjson&purpose=core";
      assertThat(open(project + "/study").select("#id")).hasSize(1);
      assertThat(user.form(project + "/convert", choices).header("Location"))
          .doesNotContain("/conversions/");
      assertThat(save(open(project + "/privacy")).header("Location")).endsWith(project);
      String started = user.form(project + "/convert", choices).header("Location");
      assertThat(user.ended("/api" + URI.create(started).getPath()).path("status").asText())
          .isEqualTo("done");
    }
  }

  @Test
  void privacyIsListedCheckedAndSaved() throws Exception {
    String project = project();
    String path = project + "/privacy";
    Document page = open(path);
    assertThat(page.select(".switch[checked]").eachAttr("id"))
        .contains("withhold:surname", "consent:agreed")
        .doesNotContain("text:remark");
    assertThat(page.select("#field-scan input")).isEmpty();
    assertThat(page.text()).contains("Scan").doesNotContain("Marchetti", "walks");

    Document stale = open(path);
    assertThat(save(page, "withhold:remark", "consent:agreed").header("Location"))
        .endsWith(project);
    assertThat(open(path).text()).contains("No field records consent");
    Document conflict = refused(save(stale, "text:remark", "withhold:seen"), 409);
    assertThat(conflict.select("[role=alert]").text()).contains("withheld remark");
    assertThat(save(conflict).header("Location")).endsWith(project);
    assertThat(open(path).select(".switch[checked]").eachAttr("id"))
        .contains("withhold:remark", "withhold:seen");

    Document wrong = open(path);
    wrong.selectFirst("[name=freeText][checked]").val("sometimes");
    assertThat(
            refused(save(wrong, "withhold:seen"), 400)
                .getElementById("withhold:seen")
                .hasAttr("checked"))
        .isFalse();
  }
}
