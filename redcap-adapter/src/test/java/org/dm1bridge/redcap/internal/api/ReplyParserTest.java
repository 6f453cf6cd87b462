package org.dm1bridge.redcap.internal.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dm1bridge.redcap.internal.api.RedcapException.Remedy;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyParserTest {
  private static RedcapException refusal(int status, String body) {
    return catchThrowableOfType(RedcapException.class, () -> ReplyParser.check(status, body));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      200 | {"error":"x"}                                                  | NONE  | 200: x
      200 | ERROR: x                                                       | NONE  | 200: x
      403 | <?xml version="1.0"?><hash><error><![CDATA[x]]></error></hash> | NONE  | 403: x
      200 | <!DOCTYPE html><html>Log in</html>                             | RETRY | web page
      200 | The hostname (h) / username (u) combination could not connect  | RETRY | its own database
      500 | REDCap ran out of server memory                                | SPLIT | memory
      502 | Bad Gateway                                                    | RETRY | 502
      400 | {"error":"The following fields were not found: a"}             | SPLIT | not found: a
      """)
  void anErrorIsKnownInEveryShape(int status, String body, Remedy remedy, String message) {
    assertThat(refusal(status, body))
        .hasMessageContaining(message)
        .extracting(RedcapException::remedy)
        .isEqualTo(remedy);
  }

  @Test
  void recordedErrorsAreFinal() throws IOException {
    assertThat(
            refusal(
                    400,
                    Files.readString(
                        Needs.shared("data/redcap/api-replies/error-400-project-deleted.json")))
                .remedy())
        .isEqualTo(Remedy.NONE);
    assertThat(
            refusal(
                403,
                Files.readString(Needs.shared("data/redcap/api-replies/error-403-bad-token.json"))))
        .hasMessageContaining("Check the token");
  }

  @Test
  void dataThatQuotesAnErrorIsData() {
    assertThat(refusal(200, "[{\"error\":\"REDCap ran out of server memory\"}]")).isNull();
  }

  @Test
  void cellErrorsAreReadAndTheirValuesKeptOutOfTheMessage() {
    RedcapException refusal =
        refusal(
            400,
            "ERROR: \"7 (visit_arm_1)\",\"sex\",\"9,\"\"9\",\"Not a category\"\n\"8\",\"dob\",\"1.1.1990\",\"Invalid date format.\"");
    assertThat(refusal.cells())
        .hasSize(2)
        .first()
        .isEqualTo(new CellError("7 (visit_arm_1)", "sex", "9,\"9", "Not a category"))
        .matches(cell -> cell.isIn("7") && !cell.isIn("8"));
    assertThat(refusal).hasMessage("REDCap refused values of sex, dob.");
  }

  @Test
  void csvHasAnyOfRedcapsDelimiters() throws IOException {
    for (String delimiter : List.of(";", ",", "\t", "|", "^")) {
      assertThat(ReplyParser.rows("id;age\na;41".replace(";", delimiter)))
          .containsExactly(Map.of("id", "a", "age", "41"));
    }
    assertThat(ReplyParser.rows("id\na")).containsExactly(Map.of("id", "a"));
    assertThat(
            ReplyParser.rows(
                Files.readString(
                    Needs.shared("data/redcap/api-replies/record-longitudinal-dag.csv"))))
        .hasSize(11);
  }

  @Property(tries = 100, seed = "8")
  void jsonIsReadWholeOrNotAtAll(
      @ForAll String text,
      @ForAll @net.jqwik.api.constraints.IntRange(min = 1, max = 500) int cut) {
    String body =
        ReplyParser.JSON.valueToTree(List.of(Map.of("a", text), Map.of("a", 2))).toString();
    assertThat(ReplyParser.rows(body)).containsExactly(Map.of("a", text), Map.of("a", "2"));
    assertThatThrownBy(() -> ReplyParser.rows(body.substring(0, Math.min(cut, body.length() - 1))))
        .hasMessageContaining("cut off");
  }

  @Test
  void noMinuteHoldsMoreRequestsThanAllowed() {
    RequestThrottle throttle = new RequestThrottle();
    List<Long> seconds = new ArrayList<>();
    long now = 0;
    for (int i = 0; i < 7; i++) {
      now += throttle.book(now, 3).toNanos();
      seconds.add(Duration.ofNanos(now).toSeconds());
      now += Duration.ofSeconds(1).toNanos();
    }
    assertThat(seconds).containsExactly(0L, 1L, 2L, 60L, 61L, 62L, 120L);
  }

  @Test
  void aDateRangeAllowsForAnyZoneAndForClocksThatGoBack() {
    assertThat(RedcapApi.earliestLocal(Instant.parse("2024-01-15T11:00:00Z"), null))
        .isEqualTo("2024-01-14 23:00:00");
    assertThat(
            RedcapApi.earliestLocal(
                Instant.parse("2024-10-27T00:30:00Z"), ZoneId.of("Europe/Berlin")))
        .isEqualTo("2024-10-27 02:00:00");
  }
}
