package org.dm1bridge.cdisc.internal.sdtm.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.junit.jupiter.api.Test;

class SubjectFileTest {
  @Test
  void findsEachSubjectAndNobodyElse() throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create();
        SubjectFile file = new SubjectFile(scratch)) {
      assertThat(file.find("S-1")).isNull();
      for (int i = 0; i < 2_000; i++) {
        file.add(new SubjectFile.Entry("S-" + i, "é".repeat(i % 3), numbers(i)));
      }
      for (int i = 1_999; i >= 0; i--) {
        SubjectFile.Entry entry = Objects.requireNonNull(file.find("S-" + i));
        assertThat(entry.recordId()).isEqualTo("é".repeat(i % 3));
        assertThat(entry.numbers()).isEqualTo(numbers(i));
        assertThat(file.find("T-" + i)).isNull();
      }
    }
  }

  private static int[] numbers(int subject) {
    return IntStream.range(subject, subject + subject % 7).toArray();
  }
}
