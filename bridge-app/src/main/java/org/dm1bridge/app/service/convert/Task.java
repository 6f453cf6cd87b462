package org.dm1bridge.app.service.convert;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.engine.Reports;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * One upload, and what became of it.
 *
 * @param changed when its state last changed, from which it expires
 * @param files what each uploaded file was recognised as, or "" where nobody asked
 * @param choices null until they are made
 * @param message why it failed, or ""
 * @param project the id of the project that it was uploaded to, or null
 */
public record Task(
    String id,
    String owner,
    State state,
    Instant changed,
    Map<String, String> files,
    @Nullable TaskOptions choices,
    String message,
    @Nullable Counts totals,
    @Nullable String project) {
  /** How far a task has come. */
  public enum State {
    UPLOADED,
    QUEUED,
    RUNNING,
    DONE,
    FAILED;

    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The main counts of a finished task's report. */
  public record Counts(
      Totals.Subjects subjects, long errors, long warnings, Map<String, Long> outputs) {
    static Counts of(Totals report) {
      return new Counts(
          report.subjects(),
          report.count(Severity.ERROR),
          report.count(Severity.WARNING),
          report.outputs());
    }
  }

  Task queued(TaskOptions made) {
    return new Task(id, owner, State.QUEUED, Instant.now(), files, made, "", null, project);
  }

  Task in(String projectId) {
    return new Task(id, owner, state, changed, files, choices, message, totals, projectId);
  }

  Task running() {
    return new Task(id, owner, State.RUNNING, Instant.now(), files, choices, "", null, project);
  }

  Task done(Totals report) {
    return new Task(
        id, owner, State.DONE, Instant.now(), files, choices, "", Counts.of(report), project);
  }

  Task failed(String why) {
    return new Task(id, owner, State.FAILED, Instant.now(), files, choices, why, null, project);
  }

  public boolean underWay() {
    return state == State.QUEUED || state == State.RUNNING;
  }

  /** The target, or null if it only validates or nothing is chosen yet. */
  public @Nullable String target() {
    return choices == null ? null : choices.to();
  }

  /** The purpose for which data leaves, or null if none does. */
  @Nullable Purpose purpose() {
    return choices == null || choices.to() == null ? null : choices.purpose();
  }

  /** Whether there is data to download. A strict run with errors leaves none. */
  public boolean hasData() {
    return totals != null
        && choices != null
        && choices.to() != null
        && !(choices.strict() && totals.errors() > 0);
  }

  /** What it does, in a few words. */
  public String title() {
    return choices == null
        ? "Upload"
        : choices.to() == null ? "Check" : "Conversion to " + Reports.nameOf(choices.to());
  }

  /** Its first files' names. */
  public String fileNames() {
    return Names.someOf(List.copyOf(files.keySet()), 2);
  }
}
