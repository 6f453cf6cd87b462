package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.app.service.ServiceClient.Reply;
import org.junit.jupiter.api.Test;

/** Nothing that a project keeps back is let out by a new file or an export without a question. */
class ProjectReleasesTest {
  private static final String DICTIONARY =
      """
      field_name,form_name,field_type,field_label,identifier
      pid,intake,text,Study number,
      agreed,intake,yesno,Informed consent given?,
      q7,intake,yesno,Q7,
      locker,intake,text,Locker,y
      walk,intake,text,Walk,
      mood,intake,text,Mood,
      """;
  private static final String RECORDS = "pid,agreed,q7,locker,walk,mood\n1,1,0,L7,far,Calm\n";
  private static final String MAP = "field,target\nwalk,\n";
  private static final String OPEN = "freeText: listed-only\n";
  private static final String STRICT = OPEN + "identifiers: [walk]\nconsentFields: {q7: consent}\n";
  private static final String[] RELEASED = {"Stops withholding walk.", "Stops counting q7 as"};

  private final ServiceClient user = SharedService.shared().as("coordinator");

  private static Map<String, byte[]> files(String... namesAndTexts) {
    Map<String, byte[]> files = new TreeMap<>();
    for (int i = 0; i < namesAndTexts.length; i += 2) {
      files.put(namesAndTexts[i], namesAndTexts[i + 1].getBytes(UTF_8));
    }
    return files;
  }

  private static String next(Reply reply) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(302);
    return URI.create(reply.header("Location")).getPath();
  }

  private static String asked(Reply reply) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(409);
    return reply.text();
  }

  private static String agreement(String page) {
    Matcher box = Pattern.compile("name=\"release\" value=\"(\\w+)\"").matcher(page);
    assertThat(box.find()).as(page).isTrue();
    return "&release=" + box.group(1);
  }

  private Reply put(String project, int version, String name, String text) throws Exception {
    return user.ifMatch(version)
        .send("PUT", "/api" + project + "/files/" + name, "text/plain", text.getBytes(UTF_8));
  }

  /** A project whose second version withholds walk and counts q7 as consent. */
  private String tightened() throws Exception {
    var first = files("dictionary.csv", DICTIONARY, "study.yaml", OPEN, "fields.csv", MAP);
    String project = "/projects/" + user.upload("/api/projects", first).json().path("id").asText();
    assertThat(put(project, 1, "study.yaml", STRICT).status()).isEqualTo(200);
    return project;
  }

  private String newestChange(String project) throws Exception {
    return user.get("/api" + project + "/versions").json().at("/0/change").asText();
  }

  @Test
  void aRestoreAsksAndTheHistoryNamesWhatItReleased() throws Exception {
    String project = tightened();
    String history = project + "/history";
    String page = asked(user.form(history, "version=2&restore=1"));
    assertThat(page).contains(RELEASED);
    next(user.form(history, "version=2&restore=1" + agreement(page)));
    assertThat(newestChange(project)).startsWith("Restored version 1. ").contains(RELEASED);

    next(user.form(history, "version=3&restore=2"));
    assertThat(newestChange(project)).isEqualTo("Restored version 2");

    String restore = "/api" + project + "/versions/1/restore";
    assertThat(asked(user.ifMatch(4).send("POST", restore))).contains(RELEASED);
    assertThat(user.ifMatch(4).send("POST", restore + "?confirm=true").status()).isEqualTo(200);
    assertThat(newestChange(project)).contains(RELEASED);
  }

  @Test
  void aScriptMustConfirmEachKindOfRelease() throws Exception {
    String project = tightened();
    String loose =
        """
        freeText: core-only
        consent: assumed
        afterWithdrawal: keep-earlier
        keepFreeText: [mood]
        notIdentifiers: [locker, q7]
        """;
    assertThat(asked(put(project, 2, "study.yaml", loose)))
        .contains(
            "Stops withholding locker, walk.",
            "Exempts q7",
            "consent: assumed",
            "afterWithdrawal: keep-earlier",
            "freeText: core-only",
            "free text of mood");
    assertThat(asked(put(project, 2, "study.yaml", STRICT.replace("q7: consent", "q7: refusal"))))
        .contains("Reads the answers of q7 otherwise");
    assertThat(asked(put(project, 2, "fields.csv", "field,target\nmood,MH.MHTERM\n")))
        .contains("free text of mood as terms");
    String file = "/api" + project + "/files/study.yaml";
    assertThat(asked(user.ifMatch(2).send("DELETE", file))).contains("freeText: keep");
    assertThat(user.ifMatch(2).send("DELETE", file + "?confirm=true").status()).isEqualTo(200);
    assertThat(newestChange(project)).contains(RELEASED);
  }

  @Test
  void aProjectWithoutADictionaryIsComparedByWhatItDeclares() throws Exception {
    Reply made = user.upload("/api/projects", files("study.yaml", STRICT));
    String project = "/projects/" + made.json().path("id").asText();
    assertThat(asked(put(project, 1, "study.yaml", OPEN))).contains(RELEASED);
    assertThat(put(project, 1, "study.yaml", STRICT + "id: T\n").status()).isEqualTo(200);
  }

  @Test
  void anOlderDownloadIsNeitherTickedNorTakenUnasked() throws Exception {
    String project = tightened();
    byte[] zip = user.get("/api" + project + "/download?version=1").latin1().getBytes(ISO_8859_1);
    String review = next(user.upload(project + "/uploads", Map.of("old.zip", zip)));
    assertThat(user.get(review).text()).contains("name=\"take\" value=\"old.zip/study.yaml\">");
    String form = "version=2&take=old.zip/study.yaml";
    String page = asked(user.form(review, form + "&release=other"));
    assertThat(page).contains(RELEASED);
    next(user.form(review, form + agreement(page)));
    assertThat(newestChange(project)).startsWith("Uploaded study.yaml. ").contains(RELEASED);
  }

  @Test
  void aDictionaryThatDropsAFlagAsks() throws Exception {
    String project = tightened();
    var export = files("d.csv", DICTIONARY.replace("Locker,y", "Locker,"), "r.csv", RECORDS);
    String id = "project=" + project.substring("/projects/".length());
    assertThat(asked(user.upload("/api/conversions", export, "to=fhir", id)))
        .contains("Stops withholding locker.");
    String review = next(user.upload(project + "/uploads", export));
    String page = user.get(review).text();
    asked(user.form(review, "version=2"));
    next(user.form(review, "version=2" + agreement(page)));
    assertThat(newestChange(project)).contains("Stops withholding locker.");
  }

  @Test
  void recordsThatDoNotMatchTheDictionaryAreAskedAboutOnce() throws Exception {
    String project = tightened();
    next(user.form(project + "/privacy", "version=2"));
    String labelled =
        "Study number,Informed consent given?,Q7,Locker,Walk,Mood,Complete?\n1,Yes,No,L7,far,Calm,Complete\n";
    assertThat(next(user.upload(project + "/uploads", files("r.csv", labelled))))
        .isEqualTo(project);

    var renamed = files("r.csv", RECORDS.replace("agreed", "icf"));
    String review = next(user.upload(project + "/uploads", renamed));
    assertThat(user.get(review).text())
        .contains("1 column of these records: icf.", "These records lack agreed,", "Go on without");
    var dictionary = files("d.csv", DICTIONARY.replace("agreed", "icf"));
    assertThat(user.get(next(user.upload(review + "/files", dictionary))).text())
        .contains("heir-agreed")
        .doesNotContain("Go on without");

    next(user.form(next(user.upload(project + "/uploads", renamed)), "version=2"));
    assertThat(next(user.upload(project + "/uploads", renamed))).isEqualTo(project);

    String conversion = next(user.form(project + "/convert", "to=fhir&purpose=core"));
    assertThat(user.ended("/api" + conversion).at("/totals/subjects/written").asInt(-1)).isZero();
    assertThat(user.get(conversion).text())
        .containsPattern("<a class=\"button\" [^>]*>Download the data");
  }

  @Test
  void aMissingDictionaryIsSaidOnce() throws Exception {
    assertThat(user.upload("/projects", files("r.csv", RECORDS)).text())
        .contains("The data dictionary is missing")
        .doesNotContain("need their data dictionary");
  }
}
