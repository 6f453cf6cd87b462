package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A project in format 1 opens whole. Never change the stored one: add one for a new format. */
class StoredProjectTest {
  private static final String KEY = "the key of the stored project, for tests";
  private static final String ID = "0b9d5c1e-7f43-4a62-9c18-2e5a6d7b8f01";

  @Test
  void itOpensBesideOnesThatAreDamagedOrOfALaterFormat(@TempDir Path home) throws Exception {
    Path stored = Needs.project("bridge-app/src/test/project-format-1").resolve(ID);
    Path root = home.resolve("service/projects");
    String head = Files.readString(stored.resolve("project.json"));
    Map<String, String> unreadable =
        Map.of(
            "later", head.replace("\"format\":1", "\"format\":2"),
            "cut-off", head.substring(0, 40),
            "ownerless", head.replace("\"owner\"", "\"x\""),
            "versionless", head.replace("\"version\":2", "\"version\":3"));
    FileUtils.copyDirectory(stored.toFile(), root.resolve(ID).toFile());
    for (Map.Entry<String, String> project : unreadable.entrySet()) {
      FileUtils.copyDirectory(stored.toFile(), root.resolve(project.getKey()).toFile());
      Files.writeString(root.resolve(project.getKey() + "/project.json"), project.getValue());
    }

    StringWriter log = new StringWriter();
    Map<String, String> environment = Map.of("BRIDGE_HOME", home.toString(), "BRIDGE_API_KEY", KEY);
    try (RunningService service =
        RunningService.start(null, 0, environment, new PrintWriter(log))) {
      ServiceClient owner = new ServiceClient(service.address(), KEY);
      String api = "/api/projects/" + ID;
      JsonNode listed = owner.get("/api/projects").json();
      assertThat(listed).hasSize(1);
      assertThat(listed.at("/0/name").asText()).isEqualTo("Stored study");
      assertThat(listed.at("/0/members/0").asText()).isEqualTo("site-one");
      assertThat(owner.get(api + "/versions").text())
          .containsSubsequence("site-one", "2026-01-02T09:30", "key:default", "Made the project");
      assertThat(owner.get(api + "/files/fields.csv?version=1").text()).contains("Geprüft");

      // One drop converts only if the last choices and the look at Privacy were kept too.
      String conversion =
          owner
              .upload(
                  "/projects/" + ID + "/uploads", Map.of("r.csv", "pid,sex\n1,2\n".getBytes(UTF_8)))
              .header("Location");
      assertThat(owner.ended("/api" + conversion).path("version").asInt()).isEqualTo(2);
      Map<String, String> result = owner.get("/api" + conversion + "/result").unzipped();
      assertThat(result.get("Patient.ndjson")).contains("\"female\"");
      assertThat(result.get("study.yaml")).contains("id: STORED");

      String sum = owner.get(api + "/versions").json().at("/0/files/study.yaml").asText();
      Files.writeString(root.resolve(ID + "/files/" + sum + ".gz"), "damaged");
      assertThat(owner.get(api + "/download").text()).contains("is damaged");
      assertThat(owner.ifMatch(2).send("POST", api + "/versions/1/restore").text())
          .contains("was not compared");
      assertThat(owner.ifMatch(2).send("POST", api + "/versions/1/restore?confirm=true").status())
          .isEqualTo(200);
      assertThat(owner.get(api + "/download").unzipped()).hasSize(3);
    }
    assertThat(log.toString()).contains("later is stored in format 2", "cut-off is damaged");
    unreadable.forEach(
        (id, text) -> assertThat(root.resolve(id + "/project.json")).hasContent(text));
  }
}
