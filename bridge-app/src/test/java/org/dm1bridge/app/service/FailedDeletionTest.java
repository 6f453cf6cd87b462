package org.dm1bridge.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.release.Release;
import org.dm1bridge.app.service.storage.FileRemover;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The deletions here fail on paths that are longer than the system allows, even to root. */
@DisabledOnOs(OS.WINDOWS)
class FailedDeletionTest {
  private static final String KEY = "a key for the test of deletions";
  private static final String NAME = "Erika-Mustermann-".repeat(10);
  private static final int DEPTH = 30;

  private final StringWriter log = new StringWriter();
  @TempDir Path work;

  @Test
  void aFailureIsLoggedShownAndRetriedAcrossARestart() throws Exception {
    Path folder = work.resolve("home/service");
    Path deleted;
    Path spill;
    Path request = folder.resolve("incoming/upload_1.tmp");
    String kept;
    try (RunningService service = start()) {
      ServiceClient admin = new ServiceClient(service.address(), KEY);
      Map<String, byte[]> files = ServiceClient.files(Release.file("input/redcap"));
      String gone = admin.convert(files, "to=fhir");
      kept = admin.convert(files, "to=fhir");
      deleted = folder.resolve("conversions").resolve(Path.of(gone).getFileName());
      spill = deleted.resolveSibling(Path.of(kept).getFileName()).resolve("upload/.dm1-bridge-1");
      assertThat(admin.get("/actuator/health").json().path("status").asText()).isEqualTo("UP");

      block(deleted.resolve("upload"));
      byte[] saved = Files.readAllBytes(deleted.resolve("task.json"));
      assertThat(admin.send("DELETE", gone).status()).isEqualTo(204);
      assertUndeleted(admin, folder, deleted);
      assertThat(log.toString()).contains("Could not delete " + folder.relativize(deleted));
      assertThat(deleted.resolve("upload/records.csv")).doesNotExist();
      assertThat(new ServiceClient(service.address(), null).get("/actuator/health").text())
          .isEqualTo("{\"status\":\"DEGRADED\"}");

      // As if the task's own file had been among those that stayed.
      Files.write(deleted.resolve("task.json"), saved);
    }
    block(spill);
    block(request);
    try (RunningService service = start()) {
      ServiceClient admin = new ServiceClient(service.address(), KEY);
      assertUndeleted(admin, folder, deleted, spill, request);
      assertThat(admin.get("/api/conversions").json()).hasSize(1);

      for (Path blocked : List.of(deleted.resolve("upload"), spill, request)) {
        unblock(blocked);
      }
      service.context().getBean(FileRemover.class).retry();
      assertThat(List.of(deleted, spill, request)).noneMatch(Files::exists);
      assertThat(admin.get("/actuator/health").json().path("status").asText()).isEqualTo("UP");
      assertThat(admin.get(kept + "/result").unzipped()).containsKey("Patient.ndjson");
    }
    assertThat(log.toString()).contains("on a further try").doesNotContain("Mustermann");
  }

  private static void assertUndeleted(ServiceClient admin, Path folder, Path... paths)
      throws Exception {
    JsonNode health = admin.get("/actuator/health").json();
    assertThat(health.path("status").asText()).isEqualTo("DEGRADED");
    assertThat(
            health
                .at("/components/deletions/details/undeleted")
                .valueStream()
                .map(name -> folder.resolve(name.asText())))
        .containsExactlyInAnyOrder(paths);
  }

  private RunningService start() {
    return RunningService.start(
        null,
        0,
        Map.of("BRIDGE_HOME", work.resolve("home").toString(), "BRIDGE_API_KEY", KEY),
        new PrintWriter(log));
  }

  /** Nests folders in one by moving them, so that no step needs a long path. */
  private void block(Path folder) throws IOException {
    Path nest = Files.createTempDirectory(work, "nest");
    for (int i = 0; i < DEPTH; i++) {
      Path outer = Files.createTempDirectory(work, "nest");
      Files.move(nest, outer.resolve(NAME));
      nest = outer;
    }
    Files.move(nest, Files.createDirectories(folder).resolve(NAME));
  }

  private void unblock(Path folder) throws IOException {
    for (Path outer = folder; Files.exists(outer.resolve(NAME)); ) {
      outer = Files.move(outer.resolve(NAME), Files.createTempDirectory(work, "flat").resolve("x"));
    }
  }
}
