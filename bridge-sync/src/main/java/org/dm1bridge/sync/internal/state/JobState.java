package org.dm1bridge.sync.internal.state;

import java.time.Instant;
import java.util.List;

/**
 * What a job remembers as a whole.
 *
 * @param source the system that it reads, with the project in REDCap
 * @param studyId the id that it took from its source, for a study file without one
 * @param keyCheck tells whether the pseudonym key is still the same
 * @param settings a hash of the settings, tables and dictionary; a change has everyone read again
 * @param columns the columns that REDCap has exported
 * @param cursor when the last complete run started
 * @param lastFull when the last complete run that read everyone started
 */
public record JobState(
    String source,
    String target,
    String studyId,
    String keyCheck,
    String settings,
    List<String> columns,
    Instant cursor,
    Instant lastFull) {
  /** This state with what a run has changed. */
  public JobState with(String settings, List<String> columns, Instant cursor, Instant lastFull) {
    return new JobState(source, target, studyId, keyCheck, settings, columns, cursor, lastFull);
  }
}
