package org.dm1bridge.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dm1bridge.app.release.Release;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A conversion that the service of release 1.0.0 finished is still its owner's. */
class ReleasedTaskTest {
  private static final String KEY = "the key of the stored task, for tests";

  @Test
  void itIsListedDownloadedAndDeleted(@TempDir Path work) throws Exception {
    Path home = Release.unpack("service.zip", work).resolve("home");
    Path config = Files.writeString(work.resolve("jobs.yaml"), "service: {keepHours: 876000}");
    try (RunningService service =
        RunningService.start(
            config,
            0,
            Map.of("BRIDGE_HOME", home.toString(), "BRIDGE_API_KEY", KEY),
            new PrintWriter(new StringWriter()))) {
      ServiceClient owner = new ServiceClient(service.address(), KEY);
      JsonNode listed = owner.get("/api/conversions").json();
      assertThat(listed).hasSize(1);
      assertThat(listed.at("/0/status").asText()).isEqualTo("done");
      assertThat(listed.at("/0/totals/outputs/Observation").asInt()).isEqualTo(117);

      String id = listed.at("/0/id").asText();
      Path task = home.resolve("service/conversions").resolve(id);
      Output stored = new Output(task.resolve("output"));
      assertThat(owner.get("/api/conversions/" + id + "/result").unzipped())
          .containsKey("Patient.ndjson")
          .isEqualTo(stored.data());
      assertThat(owner.get("/api/conversions/" + id + "/report").json()).isEqualTo(stored.report());
      assertThat(owner.get("/conversions/" + id).status()).isEqualTo(200);
      assertThat(owner.get("/api/audit").text()).contains("conversion " + id);

      assertThat(owner.send("DELETE", "/api/conversions/" + id).status()).isEqualTo(204);
      assertThat(task).doesNotExist();
    }
  }
}
