package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.dm1bridge.app.Cli;
import org.dm1bridge.app.service.ServiceClient.Reply;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Projects, from an upload to a conversion, through the pages' forms and the REST API. */
class ProjectsTest {
  private static final SharedService SERVICE = SharedService.shared();
  private final ServiceClient owner = SERVICE.as("coordinator");
  private final ServiceClient other = SERVICE.as("statistician");

  private static final String DICTIONARY =
      """
      field_name,form_name,field_type,field_label,select_choices_or_calculations,identifier
      pid,intake,text,Study number,,
      agreed,intake,yesno,Informed consent given?,,
      locker,intake,text,Locker,,y
      sex,intake,radio,Sex,"1, Male | 2, Female",
      mood,intake,text,Mood,,
      sleep,intake,text,Sleep,,
      diet,intake,text,Diet,,
      hobby,intake,text,Hobby,,
      sport,intake,text,Sport,,
      pets,intake,text,Pets,,
      music,intake,text,Music,,
      books,intake,text,Books,,
      """;
  private static final String RECORDS =
      """
      pid,agreed,locker,sex,mood
      1,1,Canary77,1,Cheerful
      2,0,Canary78,2,Calm
      """;

  private static Map<String, byte[]> files(String... namesAndTexts) {
    Map<String, byte[]> files = new TreeMap<>();
    for (int i = 0; i < namesAndTexts.length; i += 2) {
      files.put(namesAndTexts[i], namesAndTexts[i + 1].getBytes(UTF_8));
    }
    return files;
  }

  private static Map<String, byte[]> zipped(String folder, Map<String, byte[]> files)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(folder + file.getKey()));
        zip.write(file.getValue());
      }
    }
    return Map.of("export.zip", bytes.toByteArray());
  }

  private static String next(Reply reply) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(302);
    return URI.create(reply.header("Location")).getPath();
  }

  /** Makes a project through the API, and returns the address of its pages. */
  private String create(Map<String, byte[]> files) throws Exception {
    Reply made = owner.upload("/api/projects", files, "name=<b>Trial</b>");
    assertThat(made.status()).as(made.text()).isEqualTo(201);
    return "/projects/" + made.json().path("id").asText();
  }

  private String small() throws Exception {
    return create(files("dictionary.csv", DICTIONARY, "records.csv", RECORDS));
  }

  private static String field(String project) {
    return "project=" + project.substring("/projects/".length());
  }

  private Map<String, String> download(String project) throws Exception {
    return owner.get("/api" + project + "/download").unzipped();
  }

  private static Reply put(
      ServiceClient user, String project, int version, String name, String text) throws Exception {
    return user.ifMatch(version)
        .send(
            "PUT",
            "/api" + project + "/files/" + name + "?confirm=true",
            "text/plain",
            text.getBytes(UTF_8));
  }

  private void seePrivacy(String project) throws Exception {
    int version = owner.get("/api" + project).json().path("version").asInt();
    assertThat(next(owner.form(project + "/privacy", "version=" + version))).isEqualTo(project);
  }

  private JsonNode done(String page) throws Exception {
    JsonNode status = owner.ended("/api" + page);
    assertThat(status.path("status").asText()).as(status.toString()).isEqualTo("done");
    return status;
  }

  @Test
  void aRealExportBecomesAProjectWhoseDownloadGivesTheSameBytesOnTheCommandLine(@TempDir Path work)
      throws Exception {
    Path ibd = Needs.shared("data/dictionaries/ibd-3tr");
    String upload = next(owner.upload("/conversions", zipped("ibd/", ServiceClient.files(ibd))));
    assertThat(owner.get(upload).text())
        .contains("Make a project", "Or convert once")
        .contains("name=\"take\" value=\"export.zip/ibd/labels.csv\">");
    String project = next(owner.form(upload + "/project", "name=IBD"));
    assertThat(download(project))
        .containsOnlyKeys("dictionary.csv", "fields.csv", "study.yaml")
        .containsEntry("study.yaml", "qualifiers: clinical\nfreeText: core-only\n");
    put(owner, project, 1, "study.yaml", "id: IBD\ncountry: DEU\nqualifiers: clinical\n");

    String choices = "to=sdtm&format-sdtm=xpt&purpose=core";
    assertThat(next(owner.form(project + "/convert", choices))).isEqualTo(project);
    seePrivacy(project);
    String first = next(owner.form(project + "/convert", choices));
    put(owner, project, 2, "study.yaml", "id: LATER\n");
    assertThat(done(first).path("version").asInt()).isEqualTo(2);
    assertThat(owner.get(first).text()).contains("version 2", "href=\"" + project + "/map");
    assertThat(SERVICE.as("admin").get("/api/audit").text())
        .contains("with version 2 of " + field(project).replace('=', ' '));

    Path zip = work.resolve("project.zip");
    Files.write(
        zip, owner.get("/api" + project + "/download?version=2").latin1().getBytes(ISO_8859_1));
    Cli.run(
        "convert", zip, ibd.resolve("records.csv"), "--to", "sdtm", "--out", work.resolve("out"));
    Map<String, String> served = owner.get("/api" + first + "/result").unzipped();
    assertThat(served.keySet())
        .contains("dm.xpt", "vs.xpt", "lb.xpt", "csdrg.docx")
        .containsAll(new Output(work.resolve("out")).data().keySet());
    for (Map.Entry<String, String> file : served.entrySet()) {
      assertThat(work.resolve("out").resolve(file.getKey()))
          .hasDigest("SHA-256", DigestUtils.sha256(file.getValue().getBytes(ISO_8859_1)));
    }

    Map<String, byte[]> again = Map.of("project.zip", Files.readAllBytes(zip));
    assertThat(download(create(again))).isEqualTo(ServiceClient.unzip(Files.readAllBytes(zip)));
    assertThat(owner.upload(project + "/uploads", files("records.csv", RECORDS)).header("Location"))
        .contains("/uploads/");
  }

  @Test
  void theNextExportIsOneDropUntilItsDictionaryGrows() throws Exception {
    Map<String, byte[]> export = files("dictionary.csv", DICTIONARY, "records.csv", RECORDS);
    String project = next(owner.upload("/projects", export));
    assertThat(owner.get(project).text())
        .contains("Start with Study", "without: id, site, country");
    seePrivacy(project);
    done(next(owner.form(project + "/convert", "to=fhir&format-fhir=ndjson&purpose=core")));

    assertThat(owner.get(project).text())
        .contains("value=\"fhir\" selected", "The study itself", "Your conversions");

    String second = next(owner.upload(project + "/uploads", zipped("", export)));
    assertThat(done(second).path("to").asText()).isEqualTo("fhir");
    assertThat(done(second).path("version").asInt()).isEqualTo(1);

    String grown = DICTIONARY + "height,intake,text,Height (cm),,\n";
    assertThat(next(owner.upload(project + "/uploads", files("d.csv", grown, "r.csv", RECORDS))))
        .isEqualTo(project);
    assertThat(owner.get(project).text())
        .contains("1 field added: height", "New fields to look at");
    assertThat(download(project).get("fields.csv")).contains("height,VS[HEIGHT].VSORRES");
    String again = next(owner.form(second + "/again", ""));
    owner.form(again + "/convert", "to=fhir");
    assertThat(owner.ended("/api" + again).path("status").asText()).isEqualTo("uploaded");
    seePrivacy(project);
    owner.form(again + "/convert", "to=fhir");
    assertThat(done(again).path("version").asInt()).isEqualTo(2);
  }

  @Test
  void aRenamedFieldKeepsItsRuleOfConsentOrPrivacy() throws Exception {
    String project = small();
    put(owner, project, 1, "study.yaml", "consentFields:\n  agreed: consent\nid: T\n");
    Map<String, byte[]> renamed =
        files(
            "dictionary.csv",
            DICTIONARY
                .replace("agreed,intake,yesno,Informed consent given?", "q1,intake,yesno,Q1")
                .replace("locker,intake,text,Locker,,y", "q2,intake,text,Q2,,")
                .replace("1, Male | 2, Female", "1, Female | 2, Male"),
            "records.csv",
            RECORDS.replace("agreed,locker", "q1,q2"));
    Reply scripted = owner.upload("/api/conversions", renamed, "to=fhir", field(project));
    assertThat(scripted.status()).isEqualTo(409);
    assertThat(scripted.text())
        .contains("agreed, which records consent", "locker, which is withheld");

    String review = next(owner.upload(project + "/uploads", renamed));
    assertThat(owner.get(review).text())
        .contains("heir-agreed", "heir-locker", "In sex, the codes");
    assertThat(owner.form(review, "version=2&heir-locker=q2").status()).isEqualTo(400);
    assertThat(owner.form(review, "version=1&heir-locker=q2&heir-agreed=q1").status())
        .isEqualTo(409);
    assertThat(next(owner.form(review, "version=2&heir-locker=q2&heir-agreed=q1")))
        .isEqualTo(project);
    assertThat(download(project).get("study.yaml"))
        .isEqualTo(
            "consentFields:\n  q1: consent\nid: T\nidentifiers:\n- q2\nformerIdentifiers:\n- locker\n");

    String conversion = owner.convert(renamed, "to=fhir", "format=ndjson", field(project));
    Map<String, String> result = owner.get(conversion + "/result").unzipped();
    assertThat(result.get("Patient.ndjson")).hasLineCount(1).contains("\"female\"");
    assertThat(result.toString()).doesNotContain("Canary");
    assertThat(owner.get(conversion + "/report").text()).doesNotContain("unknown-field");
  }

  @Test
  void aConsentFieldThatOnlyItsWordingMarkedIsObeyedUnderItsNewName() throws Exception {
    String project =
        create(files("dictionary.csv", DICTIONARY, "fields.csv", "field,target\nsex,DM.SEX\n"));
    String renamed =
        DICTIONARY.replace("agreed,intake,yesno,Informed consent given?", "q1,intake,yesno,Q1");
    String review = next(owner.upload(project + "/uploads", files("dictionary.csv", renamed)));
    next(owner.form(review, "version=1&heir-agreed=q1"));

    var export = files("records.csv", RECORDS.replace("agreed", "q1"));
    JsonNode subjects =
        owner.ended(owner.convert(export, "to=fhir", field(project))).at("/totals/subjects");
    assertThat(subjects.path("read").asInt()).isEqualTo(2);
    assertThat(subjects.path("written").asInt()).isEqualTo(1);
  }

  @Test
  void aMissingDictionaryIsAddedWithoutTheRecords() throws Exception {
    String project = small();
    String upload = next(owner.upload("/conversions", files("records.csv", RECORDS)));
    assertThat(owner.get(upload).text())
        .contains("The data dictionary is missing", "These files fit the dictionary of")
        .doesNotContain("Or convert once", "<b>Trial");

    String whole = next(owner.upload(upload + "/files", files("dictionary.csv", DICTIONARY)));
    assertThat(owner.get(whole).text()).contains("Or convert once", "records.csv");
    assertThat(next(owner.form(whole + "/use", field(project)))).isEqualTo(project);
    assertThat(owner.get("/api" + project).json().path("version").asInt()).isEqualTo(1);
  }

  @Test
  void aSingleConversionLeavesOutAMapAndLeadsToMakingAProject() throws Exception {
    String labels = "field,target,unit\nsex,nonsense,\n";
    var export = files("dictionary.csv", DICTIONARY, "records.csv", RECORDS, "labels.csv", labels);
    String once = next(owner.upload("/conversions", export));
    done(next(owner.form(once + "/convert", "to=sdtm&leave-out=labels.csv")));
    assertThat(owner.get(once).text()).contains("href=\"" + once + "/project\"");

    Reply refused = owner.form(once + "/project", "name=Kept&take=labels.csv");
    assertThat(refused.status()).isEqualTo(400);
    assertThat(refused.text()).contains("is no target", "value=\"Kept\"");
    String project = next(owner.form(once + "/project", "name=Kept"));
    assertThat(owner.get(project).text()).contains("labels.csv was left out");
    assertThat(owner.get("/projects").text()).contains(project);
    assertThat(owner.get("/api" + once + "/result").status()).isEqualTo(200);
  }

  @Test
  void settingsThatComeWithAnExportReplaceNothingUnasked() throws Exception {
    String project = small();
    Map<String, String> before = download(project);
    Map<String, byte[]> export = files("records.csv", RECORDS, "study.yaml", "id: OTHER\n");
    assertThat(owner.upload("/api/conversions", export, "to=fhir", field(project)).status())
        .isEqualTo(409);
    String review = next(owner.upload(project + "/uploads", export));
    assertThat(owner.get(review).text()).contains("name=\"take\" value=\"study.yaml\">");
    next(owner.form(review, "version=1"));
    assertThat(download(project)).isEqualTo(before);

    String foreign = "pid,apples,pears\n1,2,3\n";
    assertThat(owner.get(next(owner.upload(project + "/uploads", files("r.csv", foreign)))).text())
        .contains("share only 0 of 2 fields");
  }

  @Test
  void aProjectXmlLeavesItsSetupAndNoneOfItsRecords(@TempDir Path work) throws Exception {
    Path csv = Files.createDirectory(work.resolve("csv"));
    Files.writeString(csv.resolve("dictionary.csv"), DICTIONARY);
    Files.writeString(
        csv.resolve("events.csv"), "event_name,unique_event_name\nZ day,z_arm_1\nA day,a_arm_1\n");
    String records =
        "pid,redcap_event_name,agreed,mood\nP4711,z_arm_1,1,Cheerful\nP4711,a_arm_1,,Calm\n";
    Files.writeString(csv.resolve("records.csv"), records);
    Cli.run("convert", csv, "--to", "redcap", "--format", "odm", "--out", work.resolve("odm"));
    Map<String, byte[]> xml = ServiceClient.files(work.resolve("odm/project.xml"));
    assertThat(new String(xml.get("project.xml"), UTF_8)).contains("Cheerful");

    String project = create(xml);
    Map<String, String> kept = download(project);
    assertThat(kept.get("events.csv")).containsSubsequence("z_arm_1,Z day", "a_arm_1,A day");
    assertThat(kept.toString()).doesNotContain("Cheerful", "Calm", "P4711");

    Map<String, byte[]> plain = new TreeMap<>(xml);
    plain.putAll(files("study.yaml", kept.get("study.yaml"), "fields.csv", kept.get("fields.csv")));
    assertThat(owner.get(owner.convert(xml, "to=fhir", field(project)) + "/result").unzipped())
        .isNotEmpty()
        .isEqualTo(owner.get(owner.convert(plain, "to=fhir") + "/result").unzipped());
  }

  @Test
  void filesAreCheckedAndNameOnlyWhatCameWithThem() throws Exception {
    String project = small();
    for (String name : new String[] {"/etc/hosts", "../records.csv", "https://example.org/m.csv"}) {
      Reply refused = put(owner, project, 1, "study.yaml", "meddra: [\"" + name + "\"]\n");
      assertThat(refused.status()).isEqualTo(400);
      assertThat(refused.text()).contains(name, "did not come with it");
    }
    assertThat(put(owner, project, 1, "study.yaml", "contry: DE\n").text()).contains("country");
    assertThat(
            put(owner, project, 1, "fields.csv", "field,target\nsx,DM.SEX\nmood,DM.MOOD\n").text())
        .contains("fields.csv:2", "fields.csv:3")
        .doesNotContain(SERVICE.home().toString());
    assertThat(put(owner, project, 1, "dictionary.csv", RECORDS).status()).isEqualTo(400);

    String address = "/api" + project + "/files";
    String study = "meddra: [Tables/Our Terms.csv] # coded\n";
    for (String wrong : new String[] {"pid,term,decod\n1,Ache,Pain\n", "term,note\nAche,Pain\n"}) {
      var files = zipped("p/", files("study.yaml", study, "Tables/Our Terms.csv", wrong));
      assertThat(owner.ifMatch(1).upload("PUT", address, files).status()).isEqualTo(400);
    }
    String table = "term,decod\nAche,Pain\n";
    var files = zipped("p/", files("study.yaml", study, "Tables/Our Terms.csv", table));
    assertThat(owner.upload("PUT", address, files).status()).isEqualTo(428);
    assertThat(owner.ifMatch(1).upload("PUT", address, files, "confirm=true").header("ETag"))
        .isEqualTo("\"2\"");
    assertThat(download(project))
        .containsEntry("study.yaml", "meddra: [our-terms.csv] # coded\n")
        .containsEntry("our-terms.csv", table);
    assertThat(put(owner, project, 1, "our-terms.csv", table + "Itch,Pruritus\n").status())
        .isEqualTo(412);
    assertThat(put(owner, project, 2, "our-terms.csv", table + "Itch,Pruritus\n").status())
        .isEqualTo(200);
    assertThat(owner.ifMatch(3).send("DELETE", address + "/our-terms.csv").status()).isEqualTo(400);
  }

  @Test
  void aMemberChangesButOnlyTheOwnerSharesAndDeletes() throws Exception {
    String project = small();
    String api = "/api" + project;
    assertThat(owner.form(project + "/members", "member=nobody").text())
        .contains("value=\"nobody\"", "aria-invalid=\"true\"");
    next(owner.form(project + "/members", "member=key:statistician"));
    assertThat(put(other, project, 1, "study.yaml", "id: THEIRS\n").status()).isEqualTo(200);
    assertThat(other.send("PUT", api + "/members/registry").status()).isEqualTo(403);
    assertThat(other.form(project + "/name", "name=Mine").status()).isEqualTo(403);
    assertThat(other.send("DELETE", api).status()).isEqualTo(403);
    String theirs = other.convert(files("r.csv", RECORDS), "to=fhir", field(project), "version=1");
    assertThat(other.get(theirs + "/result").unzipped().get("study.yaml")).doesNotContain("THEIRS");
    assertThat(owner.get(theirs).status()).isEqualTo(404);

    assertThat(owner.form(project + "/history", "version=1&restore=1").status()).isEqualTo(409);
    next(owner.form(project + "/history", "version=2&restore=1"));
    assertThat(owner.get(project + "/history").text())
        .containsSubsequence("Restored version 1", "Uploaded study.yaml", "key:statistician");
    assertThat(download(project)).isEqualTo(owner.get(api + "/download?version=1").unzipped());

    assertThat(owner.send("DELETE", api + "/members/key:statistician").status()).isEqualTo(200);
    assertThat(other.get(api).status()).isEqualTo(404);
    assertThat(other.get(theirs + "/result").status()).isEqualTo(200);
    String again = next(other.form(theirs.substring("/api".length()) + "/again", ""));
    assertThat(other.get(again).text()).contains("no longer shared with you");

    assertThat(owner.send("DELETE", api).status()).isEqualTo(204);
    assertThat(SERVICE.home().resolve("service" + project)).doesNotExist();
    assertThat(SERVICE.audited(field(project).replace('=', ' ')))
        .contains(
            "key:coordinator share  success",
            "key:statistician change  success",
            "key:statistician change  failure",
            "key:coordinator download  success",
            "key:coordinator unshare  success",
            "key:coordinator delete  success");
  }
}
