package org.dm1bridge.core.spi.account;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.junit.jupiter.api.Test;

class TallyTest {
  @Test
  void theOrderOfIdentifiersDoesNotDependOnWhichWorkerWasFirst() throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create();
        Tally tally = new Tally(scratch, false)) {
      tally.identifierMet("PHONE", "its label");
      tally.identifier("surname", "flagged");
      tally.identifierMet("INITIALS", "its label");
      assertThat(tally.details().identifiers().keySet())
          .containsExactly("surname", "INITIALS", "PHONE");
    }
  }
}
