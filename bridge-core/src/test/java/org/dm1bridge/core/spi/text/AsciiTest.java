package org.dm1bridge.core.spi.text;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AsciiTest {
  @ParameterizedTest
  @CsvSource({
    "Müller–Sjögren, Muller-Sjogren",
    "5 µg/L, 5 ug/L",
    "5 μg/L, 5 ug/L",
    "10⁹/L, 10^9/L",
    "≥ 37 °C, >= 37 degC",
    "Иван, Ivan",
    "☃, U+2603",
    "1½, 1 1/2"
  })
  void keepsTheMeaning(String text, String ascii) {
    assertThat(Ascii.of(text)).isEqualTo(ascii);
  }

  @Property(seed = "6", tries = 200)
  void anyTextBecomesPrintableAscii(@ForAll String text) {
    assertThat(Ascii.of(text)).matches("[ -~]*");
  }
}
