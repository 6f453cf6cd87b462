package org.dm1bridge.redcap.internal.spelling;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class SpellingsTest {
  @Provide
  Arbitrary<String> noise() {
    return Arbitraries.of("2024¦1¦02¦13¦31¦999¦45000¦-¦/¦.¦,¦:¦ ¦T¦Feb¦PM¦E¦+¦'¦２¦٣".split("¦"))
        .list()
        .ofMaxSize(10)
        .map(pieces -> String.join("", pieces));
  }

  @Property(seed = "1", tries = 5000)
  void anyTextIsARealDateOrNumberOrNone(@ForAll("noise") String text) {
    Stream.of(DateParts.parse(text), DateParts.ofSerial(text))
        .filter(Objects::nonNull)
        .flatMap(date -> Stream.of(date.iso(true), date.iso(false)))
        .filter(Objects::nonNull)
        .forEach(day -> assertThat(LocalDate.parse(day)).hasToString(day));
    NumberReadings number = NumberReadings.parse(text);
    assertThat(Stream.of(number.withPoint(), number.withComma()).filter(Objects::nonNull))
        .allMatch(digits -> digits.matches("[-+]?(\\d+|\\d*\\.\\d+)"));
  }

  @Property(seed = "2", tries = 300)
  void aDateIsReadInEachSpelling(@ForAll @IntRange(max = 4_000_000) int quarters) {
    LocalDateTime moment = LocalDate.of(1920, 1, 1).atStartOfDay().plusMinutes(15L * quarters);
    for (String pattern :
        List.of(
            "d/M/yyyy H:mm",
            "M/d/yyyy h:mm a",
            "dd.MM.yyyy HH:mm",
            "d-MMM-yyyy H:mm",
            "MMMM d, yyyy h:mm a",
            "yyyy/M/d H:mm",
            "yyyy-MM-dd'T'HH:mm")) {
      DateParts date =
          DateParts.parse(moment.format(DateTimeFormatter.ofPattern(pattern, Locale.US)));
      assertThat(date.iso(pattern.startsWith("d")) + "T" + date.time())
          .isEqualTo(moment.toString());
    }
  }

  @Property(seed = "3", tries = 300)
  void aNumberIsReadInEachLocale(@ForAll int hundredths) {
    BigDecimal number = BigDecimal.valueOf(hundredths, 2);
    for (Locale locale :
        List.of(
            Locale.US,
            Locale.GERMANY,
            Locale.FRANCE,
            Locale.forLanguageTag("de-CH"),
            Locale.forLanguageTag("sv"))) {
      DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(locale);
      assertThat(
              NumberReadings.parse(new DecimalFormat("#,##0.00", symbols).format(number))
                  .with(symbols.getDecimalSeparator() == ','))
          .isEqualTo(number.toPlainString());
    }
  }
}
