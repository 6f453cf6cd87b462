package org.dm1bridge.core.spi.hub;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.hl7.fhir.r4.model.DateTimeType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @ParameterizedTest
  @CsvSource({
    "2024-01-15T12:00, 2024-01-15T11:00:00Z, 2024-01-15T12:00",
    "2024-07-15 12:00:30, 2024-07-15T10:00:30Z, 2024-07-15T12:00:30",
    "2024-01-15T23:30:00-05:00, 2024-01-16T04:30:00Z, 2024-01-15T23:30:00",
    "2024-01-15T23:30:00+00:00, 2024-01-15T23:30:00Z, 2024-01-15T23:30:00",
    "2024-01-15T23:30:00Z, 2024-01-15T23:30:00Z, 2024-01-16T00:30:00",
    "2024-03-31T02:30, 2024-03-31T01:30:00Z, 2024-03-31T02:30",
    "2024-01-15T13, 2024-01-15T12:00:00Z, 2024-01-15T13",
    "2024-01-15, 2024-01-15, 2024-01-15",
    "2024-01, 2024-01, 2024-01"
  })
  void isUtcInTheHubAndSiteTimeElsewhere(String source, String hub, String site) {
    DateTimeType time = Times.parse(source, BERLIN);
    assertThat(time.getValueAsString()).isEqualTo(hub);
    assertThat(Times.siteTime(time, BERLIN)).isEqualTo(site);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2023-02-29",
        "2024-13-01",
        "0000-01-01",
        "01/02/2024",
        "2024-01-15T25:00",
        "2024-1-5",
        ""
      })
  void refusesWhatIsNoDate(String text) {
    assertThat(Times.parse(text, BERLIN)).isNull();
  }

  @Property(seed = "3", tries = 500)
  void everySiteTimeComesBackAsItWasWritten(
      @ForAll @IntRange(max = 60_000_000) int minutes, @ForAll @IntRange(max = 2) int zone) {
    String text = LocalDateTime.of(1920, 1, 1, 0, 0).plusMinutes(minutes).toString();
    ZoneId site =
        ZoneId.of(List.of("Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe").get(zone));
    assertThat(Times.siteTime(Times.parse(text, site), site)).isEqualTo(text);
  }

  @Property(seed = "4", tries = 2000)
  void anyTextIsADateOrIsRefused(@ForAll("dateLike") String text) {
    DateTimeType time = Times.parse(text, BERLIN);
    assertThat(time == null || text.startsWith(Times.siteDate(time, BERLIN).substring(0, 4)))
        .isTrue();
  }

  @Provide
  Arbitrary<String> dateLike() {
    return Arbitraries.of(
            "2024", "9999", "0001", "-01", "-02-30", "-12-31", "T23", ":59", ":60", ".5", "Z",
            "+14:00", "-99:00", " ")
        .list()
        .ofMaxSize(7)
        .map(parts -> String.join("", parts));
  }
}
