package org.dm1bridge.cdisc.internal.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class LongTextTest {
  @Property(seed = "5", tries = 200)
  void partsFitAndJoinToTheText(@ForAll("wordLengths") List<Integer> lengths) {
    String text = lengths.stream().map("x"::repeat).collect(Collectors.joining(" "));
    List<String> parts = LongText.split(text);
    String joined = parts.get(0);
    for (int i = 1; i < parts.size(); i++) {
      joined = LongText.join(joined, parts.get(i - 1), parts.get(i));
    }
    assertThat(parts)
        .allMatch(part -> !part.isEmpty() && part.length() <= 200 && part.equals(part.strip()));
    assertThat(joined).isEqualTo(text);
  }

  /** A word of just 200 letters cannot be told from one that was cut. */
  @Provide
  Arbitrary<List<Integer>> wordLengths() {
    return Arbitraries.integers()
        .between(1, 450)
        .filter(length -> length % 200 != 0)
        .list()
        .ofMinSize(1)
        .ofMaxSize(12);
  }

  @Test
  void aFullNameLosesItsLastLetterToTheNumber() {
    assertThat(
            List.of(
                LongText.name("AEACNOTH", 1),
                LongText.name("AETERM", 2),
                LongText.name("AEACNOTH", 10)))
        .containsExactly("AEACNOT1", "AETERM2", "AEACNO10");
  }
}
