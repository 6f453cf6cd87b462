package org.dm1bridge.sync.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class AuditChainTest {
  @Test
  void anEntrysHashIsThatOfItsNetstringsAsSha256sumGivesIt() {
    AuditEntry entry =
        new AuditEntry(
            1, Instant.ofEpochMilli(1000), "zoë", "sync", "a", "core", "success", "", "");
    assertThat(entry.hashAfter(AuditEntry.ORIGIN))
        .isEqualTo("9d7b095b20360e832602358da2a0e552f6463cbb6812a0dac263974172167525");
  }
}
