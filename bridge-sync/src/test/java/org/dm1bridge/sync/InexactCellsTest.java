package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class InexactCellsTest extends SyncFixture {
  @Test
  void aCoarsenedOrWithheldCellStaysAsItIsInItsSource() throws IOException {
    one.field("record_id", "main", "", "text", "Record ID")
        .field("onset", "main", "", "text", "Age at onset", "", "", "number")
        .field("mother", "main", "", "text", "Mother")
        .field("falls", "main", "", "text", "Falls");
    one.set("1", "onset", "41.37");
    one.set("1", "mother", "affected");
    one.set("1", "falls", "2");
    configure(job("up", "ONE", "FHIR"), job("down", "FHIR", "ONE"));
    assertThat(run("up").delivered()).isEqualTo(1);
    run("down");

    one.set("1", "onset", "43.61");
    one.set("1", "mother", "Hilde Okafor");
    assertThat(run("up").delivered()).isEqualTo(1);
    run("down");

    assertSettled("up", "down");
    assertThat(one.get("1", "onset")).isEqualTo("43.61");
    assertThat(one.get("1", "mother")).isEqualTo("Hilde Okafor");
    assertThat(one.writes).isEmpty();
  }
}
