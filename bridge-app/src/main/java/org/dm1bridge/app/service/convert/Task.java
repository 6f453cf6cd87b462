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
 * @param version the version of that project with which it was started
 * @param reading null in a task that release 1.0.0 stored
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
    @Nullable String project,
    @Nullable Integer version,
    @Nullable Reading reading) {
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

  static Task uploaded(String id, String owner, Map<String, String> files, Reading reading) {
    return new Task(
        id, owner, State.UPLOADED, Instant.now(), files, null, "", null, null, null, reading);
  }

  Task queued(TaskOptions made, @Nullable Integer usedVersion) {
    Reading chosen = new Reading(howToRead().leftOut(), made.dateOrder(), made.encoding());
    return new Task(
        id,
        owner,
        State.QUEUED,
        Instant.now(),
        files,
        made,
        "",
        null,
        project,
        usedVersion,
        chosen);
  }

  Task in(@Nullable String projectId) {
    return amended(files, projectId, reading);
  }

  Task holding(Map<String, String> kinds) {
    return amended(kinds, project, reading);
  }

  Task readAs(Reading how) {
    return amended(files, project, how);
  }

  private Task amended(
      Map<String, String> kinds, @Nullable String projectId, @Nullable Reading how) {
    return new Task(
        id, owner, state, changed, kinds, choices, message, totals, projectId, version, how);
  }

  Task running() {
    return reached(State.RUNNING, "", null);
  }

  Task done(Totals report) {
    return reached(State.DONE, "", Counts.of(report));
  }

  Task failed(String why) {
    return reached(State.FAILED, why, null);
  }

  private Task reached(State next, String why, @Nullable Counts counts) {
    return new Task(
        id, owner, next, Instant.now(), files, choices, why, counts, project, version, reading);
  }

  public Reading howToRead() {
    return reading == null ? Reading.PLAIN : reading;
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

  /** Whether its data is worth handing on. A protocol's targets need no subjects. */
  public boolean hasContent() {
    return hasData()
        && totals != null
        && (totals.subjects().written() > 0 || TargetOffer.isProtocol(target()));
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
