package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class NdjsonLinesTest {
  /** Some lines are longer than a batch. */
  @Provide
  Arbitrary<List<String>> lines() {
    return Combinators.combine(
            Arbitraries.strings().withChars("a{\u000b\u0009\rÊ漢").ofMaxLength(20),
            Arbitraries.of(1, 1, 1, 7, 1_000, 30_000))
        .as(String::repeat)
        .list()
        .ofMaxSize(12);
  }

  @Property(tries = 100, seed = "10")
  void eachLineComesWithItsNumberAndOffset(@ForAll("lines") List<String> lines) {
    byte[] bytes = String.join("\n", lines).getBytes(UTF_8);
    List<NdjsonLines.Line> found = new ArrayList<>();

    new NdjsonLines("a.ndjson", new ByteArrayInputStream(bytes), true, 0)
        .forEachRemaining(found::addAll);

    assertThat(found).hasSameSizeAs(lines.stream().filter(line -> !line.isEmpty()).toList());
    for (NdjsonLines.Line line : found) {
      assertThat(new String(line.text(), UTF_8))
          .isEqualTo(lines.get(line.number() - 1))
          .isEqualTo(new String(bytes, (int) line.offset(), line.text().length, UTF_8));
    }
  }

  @Property(tries = 50, seed = "10")
  void theLinesStopBeforeOneThatIsNotUtf8(
      @ForAll("lines") List<String> lines, @ForAll @IntRange(max = 20) int before) {
    String good = lines.stream().map(line -> line + "\n").collect(Collectors.joining());
    byte[] bytes = (good + "x".repeat(before) + "?" + "x".repeat(20) + "\nmore").getBytes(UTF_8);
    bytes[good.getBytes(UTF_8).length + before] = (byte) 0xe9;
    NdjsonLines cut = new NdjsonLines("a.ndjson", new ByteArrayInputStream(bytes), true, 0);

    cut.forEachRemaining(batch -> {});

    assertThat(cut.hasStopped()).isTrue();
    assertThat(cut.count()).isEqualTo(lines.size());
  }
}
