package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.engine.RecognisedInputs;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.TestEnvironment;
import org.hl7.fhir.r4.model.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A sink that fails on purpose stands in for a fault that nobody has found yet. */
class FailingSubjectTest {
  private static final Path TWO_SUBJECTS =
      Needs.project("bridge-app/src/test/cases/fhir/absent-birth-date/input");

  @TempDir Path work;
  private final List<String> written = new CopyOnWriteArrayList<>();

  static Stream<Throwable> ofOneSubject() {
    return Stream.of(
        new IllegalStateException("Cataract"),
        new StackOverflowError(),
        new AssertionError("Cataract"));
  }

  static Stream<Throwable> ofTheRun() {
    return Stream.of(
        new BridgeException("table-mistake", "No."),
        new UncheckedIOException(new IOException("No space left")),
        new CancellationException(),
        new OutOfMemoryError());
  }

  @ParameterizedTest
  @MethodSource("ofOneSubject")
  void aFailureCostsOneSubjectAndNamesTheResource(Throwable failure) throws IOException {
    Totals report = send(TWO_SUBJECTS, failOnCondition(failure));

    assertThat(written).hasSize(1);
    assertThat(report.hasErrors()).isTrue();
    assertThat(report.subjects().rejected()).isEqualTo(1);
    assertThat(report.values().get(Fate.REJECTED)).isEqualTo(2);
    Finding error = failures(report).get(0);
    assertThat(error.file() + ":" + error.line() + " " + error.field())
        .isEqualTo("data.ndjson:2 Condition");
    assertThat(error.value()).startsWith(failure.getClass().getSimpleName());
    assertThat(error.toString()).doesNotContain("Cataract");
  }

  @ParameterizedTest
  @MethodSource("ofTheRun")
  void aRefusalOrALackOfRoomStopsTheRun(Throwable failure) {
    assertThatThrownBy(() -> send(TWO_SUBJECTS, failOnCondition(failure))).isSameAs(failure);
  }

  @Test
  void everySourceCountsAllValuesOfASubjectWhoFailed() throws IOException {
    for (String target : List.of("fhir", "sdtm", "redcap")) {
      Path input = Cli.convert(TWO_SUBJECTS, target, work.resolve(target)).folder();
      written.clear();
      Totals sound = send(input, record -> {});
      Totals failed =
          send(
              input,
              record -> {
                throw new IllegalStateException();
              });

      assertThat(total(failed)).as(target).isEqualTo(total(sound));
      assertThat(failures(failed))
          .as(target)
          .hasSize(2)
          .allMatch(error -> error.line() > 0)
          .map(Finding::subject)
          .containsExactlyInAnyOrderElementsOf(written);
    }
  }

  private static long total(Totals report) {
    return report.values().values().stream().mapToLong(Long::longValue).sum();
  }

  private static List<Finding> failures(Totals report) {
    return report.findings().stream()
        .flatMap(group -> group.places().stream())
        .filter(finding -> finding.code().equals("subject-failed"))
        .toList();
  }

  private static Consumer<SubjectRecord> failOnCondition(Throwable failure) {
    return record ->
        record
            .all(Condition.class)
            .forEach(
                condition ->
                    record.workOn(
                        condition,
                        () -> {
                          if (failure instanceof Error error) {
                            throw error;
                          }
                          throw (RuntimeException) failure;
                        }));
  }

  private Totals send(Path input, Consumer<SubjectRecord> prepare) throws IOException {
    Sink<String> sink =
        new Sink<>() {
          @Override
          public String prepare(SubjectRecord record) {
            prepare.accept(record);
            return record.pseudonym();
          }

          @Override
          public void withheld(SubjectRecord record, Withholding why) {
            write(prepare(record));
          }

          @Override
          public void write(String pseudonym) {
            written.add(pseudonym);
          }

          @Override
          public void finish() {}
        };
    try (Run run = new Run(Options.of(input).environment(TestEnvironment.VARIABLES));
        RecognisedInputs inputs = new RecognisedInputs(run)) {
      Pipeline.send(inputs.open(), study -> sink, run);
      return run.tally().report();
    }
  }
}
