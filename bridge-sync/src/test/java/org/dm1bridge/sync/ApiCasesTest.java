package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.sync.internal.state.JobState;
import org.dm1bridge.sync.internal.state.JobStore;
import org.dm1bridge.sync.internal.state.StateDatabase;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.testing.Needs;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.junit.jupiter.api.Test;

/** Requests and replies on which other REDCap clients have stumbled. */
class ApiCasesTest extends SyncFixture {
  private static final FakeProject.Row BASELINE = new FakeProject.Row("a", "baseline_arm_1", "", 0);
  private static final FakeProject.Row FOLLOW_UP =
      new FakeProject.Row("a", "follow_up_arm_1", "", 0);

  /** Sets both projects up alike, except that the second wants a weight with one decimal place. */
  private void setUp(String from) throws IOException {
    for (FakeProject project : List.of(one, two)) {
      project
          .field("record_id", "symptoms", "", "text", "Record")
          .field("sym", "symptoms", "", "checkbox", "Symptoms", "1, Pain | -7, Refused")
          .field("ctg", "exam", "", "text", "CTG", "", "", "integer")
          .field(
              "wt", "exam", "", "text", "Weight", "", "", project == one ? "number" : "number_1dp")
          .field("remark", "exam", "", "notes", "Remark");
      project.events.put(BASELINE.event(), List.of("symptoms", "exam"));
      project.events.put(FOLLOW_UP.event(), List.of("exam"));
    }
    Map.of("sym____7", "1", "ctg", "450", "wt", "70", "remark", "a, \"b\"\nc & d=é")
        .forEach((column, text) -> one.set(BASELINE, column, text));
    one.set(FOLLOW_UP, "ctg", "460");
    one.set(FOLLOW_UP, "wt", "71.5");
    one.age();
    configure(job("up", from, "FHIR"), job("down", "FHIR", "TWO"));
  }

  private List<FakeNetwork.Call> exports(String parameter) {
    return network.calls.stream().filter(call -> call.form().containsKey(parameter)).toList();
  }

  @Test
  void cellsAreSpeltAsTheFieldWantsAndOnlyTheClearedOneIsCleared() throws IOException {
    setUp("ONE");
    run("up");
    run("down");
    assertThat(two.rows)
        .containsOnly(
            Map.entry(
                BASELINE,
                Map.of("sym____7", "1", "ctg", "450", "wt", "70.0", "remark", "a, \"b\"\nc & d=é")),
            Map.entry(FOLLOW_UP, Map.of("ctg", "460", "wt", "71.5")));
    assertThat(FakeProject.parse(two.writes.get(0)))
        .filteredOn(row -> row.containsValue(FOLLOW_UP.event()))
        .singleElement()
        .satisfies(row -> assertThat(row).doesNotContainKeys("sym___1", "sym____7"));

    one.set(BASELINE, "ctg", "");
    one.set(BASELINE, "sym____7", "0");
    one.set(BASELINE, "sym___1", "1");
    one.set(FOLLOW_UP, "wt", "");
    run("up");
    run("down");
    assertThat(two.rows)
        .containsOnly(
            Map.entry(
                BASELINE,
                Map.of(
                    "sym___1", "1", "sym____7", "0", "wt", "70.0", "remark", "a, \"b\"\nc & d=é")),
            Map.entry(FOLLOW_UP, Map.of("ctg", "460")));
    assertSettled("up", "down");
  }

  @Test
  void anImportAnswered200WithAnErrorFailsAndLeavesTheCursor() throws IOException {
    setUp("ONE");
    run("up");
    run("down");
    one.set(BASELINE, "ctg", "451");
    run("up");
    try (StateDatabase database = new StateDatabase(null, environment)) {
      JobStore store = new JobStore(database, sync.job("down"));
      Instant cursor = store.job().cursor();
      network.handler =
          call -> call.writes() ? FakeNetwork.reply(200, "{\"error\":\"x\"}") : call.answer();
      assertThat(attempt("down").run().outcome()).isEqualTo(JobRun.Outcome.FAILED);
      assertThat(store.job().cursor()).isEqualTo(cursor);
      network.mend();
      run("down");
      assertThat(store.job().cursor()).isAfter(cursor);
    }
    assertThat(two.get(BASELINE, "ctg")).isEqualTo("451");
  }

  @Test
  void aRefusedCellBecomesAFindingAndTheRestIsSent() throws IOException {
    setUp("ONE");
    run("up");
    two.refusedValue = "460";
    JobResult result = attempt("down");
    assertThat(result.report().findings())
        .extracting(Totals.Group::first)
        .filteredOn(finding -> finding.code().equals("import-refused"))
        .singleElement()
        .extracting(Finding::subject, Finding::field)
        .containsExactly("a", "ctg");
    assertThat(two.get(BASELINE, "ctg")).isEqualTo("450");
    assertThat(two.get(FOLLOW_UP, "wt")).isEqualTo("71.5");
    two.refusedValue = "";
    assertThat(run("down").written()).isEqualTo(1);
  }

  @Test
  void theProjectsMissingDataCodesAreKnown() throws IOException {
    setUp("ONE");
    one.missingDataCodes = "NA, Not applicable | UNK, Unknown";
    one.set(FOLLOW_UP, "ctg", "UNK");
    run("up");
    assertThat(
            fhir.all(QuestionnaireResponse.class).stream()
                .flatMap(response -> response.getItem().stream())
                .flatMap(item -> item.getAnswer().stream()))
        .filteredOn(Fhir::isAbsent)
        .hasSize(1);
  }

  @Test
  void aListingWithRepeatsFetchesEachRecordOnce() throws IOException {
    setUp("ONE, batchSize: 3");
    Stream.of(BASELINE, FOLLOW_UP)
        .forEach(row -> one.set(new FakeProject.Row("b", row.event(), "", 0), "ctg", "5"));

    assertThat(FakeProject.parse(one.export(Map.of()).body()))
        .extracting(row -> row.get("record_id"))
        .containsExactly("a", "a", "b", "b");
    assertThat(run("up").read()).isEqualTo(2);
    assertThat(exports("exportSurveyFields"))
        .hasSize(2)
        .last()
        .satisfies(
            call -> assertThat(FakeProject.list(call.form(), "records")).containsExactly("a", "b"));
  }

  @Test
  void theDateRangeIsInTheServersTimeLessAnOverlap() throws IOException {
    setUp("ONE, timezone: UTC, overlap: 10m");
    run("up");
    try (StateDatabase database = new StateDatabase(null, environment)) {
      JobStore store = new JobStore(database, sync.job("up"));
      JobState state = store.job();
      store.save(
          new JobState(
              state.source(),
              state.target(),
              state.studyId(),
              state.keyCheck(),
              state.settings(),
              state.columns(),
              ZonedDateTime.of(2024, 1, 15, 12, 0, 0, 0, ZoneId.of("Europe/Berlin")).toInstant(),
              state.lastFull()));
    }
    run("up");
    assertThat(exports("dateRangeBegin"))
        .singleElement()
        .extracting(call -> call.form().get("dateRangeBegin"))
        .isEqualTo("2024-01-15 10:50:00");
  }

  @Test
  void aServerInAnUnknownZoneFarWestLosesNoChange() throws IOException {
    setUp("ONE");
    one.zone = ZoneId.of("Pacific/Pago_Pago");
    run("up");
    one.set(BASELINE, "ctg", "451");
    assertThat(run("up").written()).isEqualTo(1);
  }

  @Test
  void aBatchThatExhaustsTheServersMemoryIsHalved() throws IOException {
    setUp("ONE");
    one.set(new FakeProject.Row("b", BASELINE.event(), "", 0), "ctg", "5");
    network.handler =
        call ->
            call.form().containsKey("records[1]")
                ? FakeNetwork.reply(
                    200, "ERROR: REDCap ran out of server memory. The request cannot be processed.")
                : call.answer();
    assertThat(run("up").delivered()).isEqualTo(2);
  }

  @Test
  void retryAfterIsObeyedAndRedirectsAreNot() throws IOException {
    setUp("ONE, attempts: 3");
    network.handler = call -> FakeNetwork.reply(429, "").withHeader("Retry-After", "86400");
    assertThat(attempt("up").run().message()).contains("429");
    assertThat(network.calls).hasSize(1);
    network.handler = call -> FakeNetwork.reply(503, "");
    assertThat(attempt("up").run().message()).contains("tried 3 times");
    network.handler =
        call -> FakeNetwork.reply(307, "").withHeader("Location", network.url("/elsewhere"));
    assertThat(attempt("up").run().message()).contains("Redirects are not followed");
    network.handler =
        call -> FakeNetwork.reply(403, "ERROR: unknown token " + call.form().get("token"));
    assertThat(attempt("up").run().message()).contains("403").doesNotContain(one.token());
    assertThat(network.calls).hasSize(6).allMatch(call -> call.path().equals("/api/"));
  }

  @Test
  void recordedRepliesUnderRestrictedRightsAreRead() throws IOException {
    String metadata =
        Files.readString(Needs.shared("data/redcap/api-replies/restricted-rights-metadata.json"));
    String records =
        Files.readString(Needs.shared("data/redcap/api-replies/restricted-rights-record.csv"));
    network.handler =
        call ->
            "metadata".equals(call.form().get("content"))
                ? FakeNetwork.reply(200, metadata)
                : "record".equals(call.form().get("content"))
                    ? FakeNetwork.reply(200, records)
                    : call.answer();
    configure(job("up", "ONE", "FHIR"));
    assertThat(run("up").delivered()).isPositive().isEqualTo(fhir.all(Patient.class).size());
    assertSettled("up");
  }
}
