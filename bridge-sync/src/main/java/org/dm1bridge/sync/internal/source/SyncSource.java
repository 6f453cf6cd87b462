package org.dm1bridge.sync.internal.source;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.jspecify.annotations.Nullable;

/**
 * Where a job reads. It knows subjects by the keyed hash of their id, which may be an identifier.
 */
public interface SyncSource extends Closeable {
  /** What tells this source from every other. */
  String identity();

  /** The study id for a job whose study file has none. */
  default String studyId() throws IOException {
    return Fingerprints.studyId(identity());
  }

  /**
   * Every subject's key, with a hash of which rows or resources they have.
   *
   * @return null if subjects are known only once they are read
   */
  @Nullable Map<String, String> list();

  /** Those of the listed subjects who may have changed since a time. */
  Set<String> changedSince(Instant time);

  /**
   * The dictionary and the like as text, so that a change is noticed. Asked after {@link #list}.
   */
  default String structure() {
    return "";
  }

  /** The columns that the source hands out. Asked after {@link #list}. */
  default List<String> columns() {
    return List.of();
  }

  /** Those of the columns that still exist but are no longer handed out, each with its form. */
  default Map<String, String> hidden(List<String> columns) {
    return Map.of();
  }

  /** Reads listed subjects, or all if there is no list. The sources close with this. */
  List<Source> read(Set<String> keys) throws IOException;

  /** The key of a subject who was read. Thread-safe. */
  String keyOf(SubjectRecord record);
}
