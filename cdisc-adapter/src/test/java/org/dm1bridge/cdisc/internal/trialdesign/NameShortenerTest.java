package org.dm1bridge.cdisc.internal.trialdesign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class NameShortenerTest {
  @Test
  void keepsWhatFitsAndWhatTellsNamesApart() {
    assertThat(
            NameShortener.fit(
                List.of("Treatment 1", "Treatment 2", "Screening", "SCREENIN", "Low", "low"), 8))
        .containsExactly("TREATME1", "TREATME2", "SCREEN_2", "SCREENIN", "Low", "LOW_2");
  }

  @Provide
  Arbitrary<List<String>> names() {
    return Arbitraries.strings().withChars("aA1 -").ofMaxLength(24).list().ofMaxSize(40);
  }

  @Property(seed = "1", tries = 300)
  void neverCollides(@ForAll("names") List<String> names) {
    assertThat(NameShortener.fit(names, 8).stream().map(name -> name.toUpperCase(Locale.ROOT)))
        .hasSize(names.size())
        .doesNotHaveDuplicates()
        .allMatch(name -> !name.isEmpty() && name.length() <= 8);
  }
}
