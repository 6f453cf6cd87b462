package org.dm1bridge.cdisc.internal.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SasTimeTest {
  @ParameterizedTest
  @CsvSource({
    "DATE9.,23406,2024-01-31",
    "YYMMDD,2019,1965-07-12",
    "e8601da10.,-1,1959-12-31",
    "DATETIME20.,2022316200,2024-01-31T10:30:00",
    "E8601DT,-0.5,1959-12-31T23:59:59",
    "TIME5.,37800,10:30:00",
    "DATE,2022316200,2022316200 days",
    "HHMM,2019000,2019000 seconds"
  })
  void aNumberWithAFormatIsATime(String format, String number, String iso) {
    assertThat(Objects.requireNonNull(SasTime.of("AESTDTC", format)).iso(number)).isEqualTo(iso);
  }

  @ParameterizedTest
  @CsvSource({"LBSTRESN,BEST12.", "LBSTRESN,8.2", "AESTDY,DATE9."})
  void anyOtherNumberStaysOne(String variable, String format) {
    assertThat(SasTime.of(variable, format)).isNull();
  }
}
