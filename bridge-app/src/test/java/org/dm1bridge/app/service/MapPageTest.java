package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.ServiceClient.Reply;
import org.dm1bridge.app.service.project.ProjectStore;
import org.junit.jupiter.api.Test;

/** The map's page, as a browser without the script uses it. */
class MapPageTest {
  private static final String DICTIONARY =
      """
      field_name,form_name,section_header,field_type,field_label,select_choices_or_calculations,field_note,text_validation_type_or_show_slider_number,text_validation_min,text_validation_max,identifier,branching_logic,required_field,custom_alignment,question_number,matrix_group_name,matrix_ranking,field_annotation
      record_id,entry,,text,Record,,,,,,,,,,,,,
      surname,entry,,text,Surname,,,,,,y,,,,,,,
      agreed,entry,,yesno,Informed consent given,,,,,,,,,,,,,
      dob,entry,,text,Date of birth,,,date_ymd,,,,,,,,,,
      landmark,entry,,text,Landmark,,,date_ymd,,,,,,,,,,
      kind,entry,,radio,Kind,"1, Weiblich | 2, Männlich",,,,,,,,,,,,
      locker,entry,,text,Locker,,,integer,,,,,,,,,,
      doubled,entry,,calc,Doubled,[locker]*2,,,,,,,,,,,,
      remark,entry,,text,Remark,,,,,,,,,,,,,
      extras,entry,,checkbox,Extras,"1, Alpha | 2, Beta",,,,,,,,,,,,
      weight,visit,,text,Weight (kg),,,number,,,,,,,,,,
      salt,visit,,text,Marker 7 (mmol/L),,,number,,,,,,,,,,
      """;
  private static final String RECORDS =
      """
      record_id,surname,agreed,dob,landmark,kind,locker,doubled,remark,extras___1,extras___2,weight,salt
      1,Quillfeather,1,1980-06-21,1980-06-21,1,7731,15462,Mrs Quillfeather rang,1,0,61.5,139.25
      2,Brambleworth,1,1975-02-11,2021-09-09,2,7732,15464,feels rested <i>,0,1,82.5,141.75
      3,Thistlewood,0,1990-12-03,2022-08-08,2,7733,15466,refused all,0,0,99.5,150.75
      """;

  private final ServiceClient client = SharedService.shared().as("coordinator");
  private String project = "";

  private void create(Map<String, String> files) throws Exception {
    Map<String, byte[]> bytes = new TreeMap<>(Map.of("dictionary.csv", DICTIONARY.getBytes(UTF_8)));
    files.forEach((name, text) -> bytes.put(name, text.getBytes(UTF_8)));
    Reply made = client.upload("/projects", bytes);
    assertThat(made.header("Location")).as(made.text()).contains("/projects/");
    project = made.header("Location").replaceFirst(".*(/projects/[0-9a-f-]+).*", "$1");
  }

  private String page(String query) throws Exception {
    Reply page = client.get(project + "/map?" + query);
    assertThat(page.status()).isEqualTo(200);
    return page.text();
  }

  private String version() throws Exception {
    return client.find(project + "/map", "name=\"version\" value=\"(\\d+)");
  }

  /**
   * Posts fields that are written as {@code name=value}, with the newest version unless one is
   * given.
   */
  private Reply post(String path, String... fields) throws Exception {
    List<String> all = new ArrayList<>(List.of(fields));
    if (all.stream().noneMatch(field -> field.startsWith("version="))) {
      all.add("version=" + version());
    }
    return client.form(
        project + path,
        all.stream()
            .map(field -> field.split("=", 2))
            .map(pair -> pair[0] + "=" + URLEncoder.encode(pair[1], UTF_8))
            .collect(Collectors.joining("&")));
  }

  private Reply edit(String... fields) throws Exception {
    return post("/map/edit", fields);
  }

  /** A field's part of the list. */
  private String row(String name) throws Exception {
    return StringUtils.substringBetween(
        page("form=*"), "id=\"f-" + name + "\"", "</a>\n            </div>");
  }

  @Test
  void showsOnlyWhatTheGateLetsThrough() throws Exception {
    create(Map.of("records.csv", RECORDS));

    assertThat(page("form=*"))
        .contains(
            "<li>61.5</li>", "<li>Weiblich</li>", "<li>Alpha</li>", "feels rested", "2021-09-09")
        .contains(
            "<li>7731</li>", "<li>15462</li>", "Weight, result (Vital signs)", "rested &lt;i&gt;")
        .doesNotContain("Quillfeather", "Brambleworth", "1980-06-21", "1975-02-11")
        .doesNotContain("refused all", "99.5", "2022-08-08");
    assertThat(page("field=landmark"))
        .contains("1980-06<")
        .doesNotContain("1980-06-21", "2022-08-08");
    assertThat(SharedService.shared().audited(project.substring("/projects/".length())))
        .anyMatch(entry -> entry.endsWith("view core success"));

    assertThat(edit("field=locker", "targets=identifier", "save=yes").status()).isEqualTo(303);
    assertThat(edit("field=remark", "targets=omit", "save=yes").status()).isEqualTo(303);
    assertThat(page("form=*"))
        .doesNotContain(">7731<", ">15462<", "feels rested")
        .contains("<li>61.5</li>");

    // Neither trying another target nor saving it lifts the protection unasked.
    assertThat(edit("field=locker", "targets=identifier", "pick=VS[HEIGHT].VSORRES").text())
        .contains("This lifts a protection", "Made-up values", "/privacy#field-locker")
        .doesNotContain(">7731<", ">15462<");
    assertThat(post("/map", "reject=locker").status()).isEqualTo(400);
    assertThat(post("/map", "undo=" + version()).text()).contains("Undo all the same");
    Reply turned =
        edit("field=agreed", "targets=consent", "term.1==permit", "term.0==permit", "save=yes");
    assertThat(turned.status()).isEqualTo(400);
    assertThat(turned.text()).contains("may change which subjects leave");

    assertThat(edit("field=locker", "targets=", "agreed=yes", "save=yes").status()).isEqualTo(303);
    assertThat(row("locker")).contains("<li>7731</li>", "is-answer");
  }

  @Test
  void searchesPreviewsAndSaves() throws Exception {
    create(Map.of("records.csv", RECORDS));

    assertThat(client.get(project + "/map/search?field=salt&q=natrium").text())
        .contains("Sodium, result (Laboratory)", "LB[Natrium].LBORRES", "SUPPVS.SALT")
        .doesNotContain("<html");
    assertThat(edit("field=salt", "pick=LB[SODIUM].LBORRES").text())
        .contains(
            "class=\"own\">139.25<", ">SODIUM<", "value=\"mmol/L\"", "2 subjects of your export")
        .doesNotContain("150.75");
    assertThat(edit("field=kind", "pick=DM.SEX").text())
        .contains("value=\"1=F | 2=M\"", "class=\"own\">F<");
    assertThat(edit("field=salt", "pick=SUPPDM.SALT").text()).contains("class=\"own\">139.25<");
    assertThat(version()).isEqualTo("1");

    Reply refused = edit("field=kind", "targets=DM.SEX", "term.1==F", "text.2=Purple", "save=yes");
    assertThat(refused.status()).isEqualTo(400);
    assertThat(refused.text())
        .containsPattern("id=\"m-c-1\"[^>]*>SEX takes only")
        .contains("aria-invalid=\"true\"", "value=\"=Purple\" selected");
    assertThat(edit("field=salt", "targets=LB[SODUIM].LBORRES", "save=yes").text())
        .containsPattern("id=\"m-target\"[^>]*>SODUIM is not");
    assertThat(version()).isEqualTo("1");

    edit(
        "field=salt",
        "targets=LB[SODIUM].LBORRES; SUPPLB[SODIUM].RAW",
        "unit=mEq/L",
        "fixed.LBSPEC=URINE",
        "save=yes");
    edit("field=extras___2", "targets=MH[Asthma].MHOCCUR", "term.0==N", "save=yes");
    assertThat(row("salt")).contains("is-confirmed", "mEq/L · always URINE", "SUPPLB[SODIUM].RAW");
    assertThat(page("field=salt")).contains("name=\"fixed.LBSPEC\" value=\"URINE\"", ">URINE<");
    assertThat(row("extras___2")).contains("Extras: Beta", "Not ticked → N");
  }

  @Test
  void acceptsRejectsUndoesAndRefusesOnlyTrueConflicts() throws Exception {
    create(Map.of("records.csv", RECORDS));

    Reply accepted = post("/map", "accept=dob", "form=entry");
    assertThat(accepted.header("Location")).contains("at=landmark", "saved=2");
    assertThat(post("/map", "reject=weight", "version=1").status()).isEqualTo(303);
    assertThat(row("weight")).contains("is-answer", "The draft had proposed VS[WEIGHT].VSORRES");
    assertThat(page("filter=unmapped")).contains("f-salt").doesNotContain("f-weight");

    Reply late =
        edit("field=weight", "targets=VS[HEIGHT].VSORRES", "unit=cm", "save=yes", "version=1");
    assertThat(late.status()).isEqualTo(409);
    assertThat(late.text())
        .contains(
            "coordinator changed weight in version 3",
            "value=\"VS[HEIGHT].VSORRES\"",
            "value=\"cm\"")
        .doesNotContain("name=\"version\" value=\"1\"");

    post("/map", "undo=3");
    assertThat(row("weight")).contains("is-check", "VS[WEIGHT].VSORRES");
    post("/map", "acceptAll=shown", "form=visit");
    assertThat(page("filter=check")).contains("f-agreed").doesNotContain("f-weight");
    post("/map", "acceptAll=all");
    assertThat(page("")).contains("Nothing left to check");
    assertThat(page("find=vital+weight")).contains("f-weight").doesNotContain("f-salt");

    ServiceClient stranger = SharedService.shared().as("statistician");
    assertThat(stranger.get(project + "/map").status()).isEqualTo(404);
    assertThat(stranger.get(project + "/map/search?field=salt").status()).isEqualTo(404);
    assertThat(stranger.form(project + "/map/edit", "field=salt&version=1").status())
        .isEqualTo(404);
  }

  @Test
  void mendsAMapThatCameWithMistakesAndKeepsWhatPeopleWroteInIt() throws Exception {
    create(Map.of("records.csv", RECORDS));
    // An upload with these mistakes is refused, but a later release's rules may find some in a
    // saved map.
    String mistaken =
        """
            field,target,unit,choices,basis,note,owner
            locker,identifier; DM.NOSUCH,,,,,
            weight,VS[WEIGHT].VSORRES,kg,,suggested,Ask the ward,Ana
            gone,DM.SEX,,,,,
            """;
    SharedService.shared()
        .running()
        .context()
        .getBean(ProjectStore.class)
        .change(
            () -> "key:coordinator",
            project.substring("/projects/".length()),
            "Planted",
            files -> files.with("fields.csv", mistaken));

    assertThat(page("form=*"))
        .contains("2 rows with a mistake", "Remove its row")
        .doesNotContain(">7731<", ">61.5<");
    assertThat(row("locker")).contains("is-mistake", "DM has no variable NOSUCH");
    assertThat(page("field=weight")).contains("Made-up values", ">WEIGHT<");
    assertThat(post("/map", "reject=locker").text()).contains("would stop saying identifier");

    post("/map", "accept=weight");
    post("/map", "remove=gone");
    post("/map", "reject=salt");
    edit("field=locker", "targets=identifier", "save=yes");
    assertThat(page("form=*")).contains("<li>61.5</li>").doesNotContain("with a mistake", ">7731<");
    assertThat(client.get("/api" + project + "/files/fields.csv").text())
        .contains("weight,VS[WEIGHT].VSORRES,kg,,confirmed,Ask the ward,Ana", "salt,,,,confirmed,")
        .doesNotContain("gone");
  }

  @Test
  void showsWhatANewDictionaryChangedAndWhatATablePlaces() throws Exception {
    create(Map.of());
    String changed =
        DICTIONARY.replace("2, Beta", "2, Beta | 3, Gamma")
            + "snomedct_281053000,rarelink_2_personal_information,,dropdown,Sex at birth,\"snomedct_248152002, Female\",,,,,,,,,,,,\n";
    Reply put =
        client
            .ifMatch(1)
            .send(
                "PUT",
                "/api" + project + "/files/dictionary.csv?confirm=true",
                "text/csv",
                changed.getBytes(UTF_8));
    assertThat(put.status()).as(put.text()).isEqualTo(200);

    assertThat(page("filter=new"))
        .contains(
            "added 1 field, changed 1", "New choices: Gamma.", "A mapping table places this field")
        .doesNotContain("f-weight");
    assertThat(page("field=snomedct_281053000")).doesNotContain("id=\"editor\"");
    assertThat(edit("field=snomedct_281053000", "targets=omit", "save=yes").status())
        .isEqualTo(400);
  }

  @Test
  void flagsWhatAProposalLacksAndLeavesItOutOfAcceptAll() throws Exception {
    String more =
        """
        height,visit,,text,Height,,,number,,,,,,,,,,
        temp,visit,,text,Temperature,,,number,,,,,,,,,,
        temp_unit,visit,,radio,Temperature unit,"1, C | 2, F",,,,,,,,,,,,
        drug,medications,,text,Medication name,,,,,,,,,,,,,
        route,medications,,radio,Route,"1, By mouth | 2, Drip",,,,,,,,,,,,
        event,adverse_events,,text,Adverse event,,,,,,,,,,,,,
        severity,adverse_events,,radio,Severity,"1, Mild | 2, Moderate | 3, Very bad",,,,,,,,,,,,
        share,consent,,yesno,Agrees to sharing data with industry,,,,,,,,,,,,,
        """;
    create(Map.of("dictionary.csv", DICTIONARY + more));

    assertThat(page("")).contains("3 proposals lack something", "complete proposals");
    assertThat(row("height")).contains("It has no unit. Give it one, such as cm.");
    assertThat(row("route")).contains("is matched to “Drip”").doesNotContain("“By mouth”");
    assertThat(row("severity"))
        .contains("“Very bad”: The severity takes only")
        .doesNotContain("field map", "AESEV takes", "No standard term");

    String accepted = post("/map", "acceptAll=all").header("Location");
    assertThat(page(StringUtils.substringAfter(accepted, "?"))).contains("left 3 to check");
    assertThat(page("filter=check"))
        .contains("f-height", "f-route", "f-severity")
        .doesNotContain("f-weight", "f-temp", "f-drug", "name=\"acceptAll\"");

    // The script asks before it leaves an editor that is marked so.
    assertThat(page("field=height")).contains("data-unsaved=\"false\"");
    assertThat(edit("field=height", "targets=VS[HEIGHT].VSORRES", "useUnit=cm").text())
        .contains("data-unsaved=\"true\"")
        .doesNotContain("It has no unit");

    assertThat(row("share")).contains("withholds nobody");
    edit("field=share", "targets=consent[secondary-research]", "save=yes");
    assertThat(row("share")).contains("who may leave for that purpose").doesNotContain("nobody");
  }

  @Test
  void aLargeProjectsFormStillObeysTheOtherForms() throws Exception {
    List<String> items = IntStream.range(0, 320).mapToObj(i -> "q" + i).toList();
    String dictionary =
        items.stream()
            .map(name -> name + ",survey,,text,Item,,,integer,,,,,,,,,,\n")
            .collect(Collectors.joining("", DICTIONARY, "aside,visit,,text,Aside,,,,,,,,,,,,,\n"));
    String answers = ",4".repeat(items.size());
    String records =
        RECORDS
            .replace(",salt\n", ",salt," + String.join(",", items) + ",aside\n")
            .replace(",139.25\n", ",139.25" + answers + ",Mrs Quillfeather came\n")
            .replace(",141.75\n", ",141.75" + answers + ",came by bus\n")
            .replace(",150.75\n", ",150.75" + answers + ",came late\n");
    create(Map.of("dictionary.csv", dictionary, "records.csv", records));

    assertThat(page("field=weight"))
        .contains("<li>61.5</li>", "class=\"own\">82.5<", "came by bus")
        .doesNotContain("Quillfeather", "99.5", "came late");
    assertThat(page("form=survey")).contains("<li>4</li>");
  }

  @Test
  void withoutRecordsThePreviewIsMadeUp() throws Exception {
    create(Map.of());

    assertThat(page("field=weight")).contains("Made-up values", ">WEIGHT<", "class=\"own\">12<");
  }
}
