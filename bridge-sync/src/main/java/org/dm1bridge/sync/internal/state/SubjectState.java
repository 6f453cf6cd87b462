package org.dm1bridge.sync.internal.state;

import java.util.List;

/**
 * What a job remembers of one subject, apart from the {@link SyncMark}s.
 *
 * @param key the keyed hash of the subject's id at the source
 * @param targetKey the keyed hash of the id at the target, or "" if nothing is there
 * @param shape a hash of which rows or resources the source had, by which a deletion is noticed
 * @param retry whether the next run must read the subject even if nothing changed
 * @param created whether this job brought the subject to the target
 * @param removed whether this job withheld values that it had delivered, and the opposite job has
 *     yet to take account of that
 * @param foreign the items that stand for resources which no REDCap form made, and must not be sent
 *     back
 */
public record SubjectState(
    String key,
    String pseudonym,
    String targetKey,
    String shape,
    boolean retry,
    boolean created,
    boolean removed,
    List<String> foreign) {
  /** The key of what belongs to no subject. */
  public static final String STUDY = "(study)";

  /** A subject of whom nothing is known. */
  public static SubjectState unknown(String key) {
    return new SubjectState(key, "", "", "", false, false, false, List.of());
  }

  public boolean isDelivered() {
    return !targetKey.isEmpty();
  }

  /** This state after the subject was read. */
  public SubjectState seen(String newShape, boolean again) {
    return new SubjectState(key, pseudonym, targetKey, newShape, again, created, removed, foreign);
  }
}
