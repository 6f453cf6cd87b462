package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RejectedCellsTest extends SyncFixture {
  @Test
  void aValueRejectedBeforeTheServerIsClearedWithAWord() throws IOException {
    one.small("1");
    two.small();
    configure(
        job("up", "ONE", "FHIR", "study: study.yaml"),
        job("down", "FHIR", "TWO", "study: study.yaml"));
    run("up");
    run("down");
    one.set(lab("1", 1), VALUE, "3,3 kg");
    attempt("up");
    assertThat(attempt("down").run().message())
        .contains("cleared-unread (DM1-00001 " + VALUE + ")");
  }

  @Test
  void aRejectedValueIsNotAClearedOne() throws IOException {
    one.small("1");
    two.small();
    one.set(lab("1", 1), VALUE, "3.2");
    configure(job("copy", "ONE", "TWO", "study: study.yaml"));
    run("copy");
    String before = two.export(Map.of()).body();
    one.set(lab("1", 1), VALUE, "3,3 kg");
    assertThat(attempt("copy").run().message())
        .contains("invalid-number (DM1-00001 " + VALUE + ")")
        .doesNotContain("3,3");
    assertThat(two.export(Map.of()).body()).isEqualTo(before);
    one.set(lab("1", 1), VALUE, "");
    run("copy");
    assertThat(two.get(lab("1", 1), VALUE)).isEmpty();
  }
}
