package org.dm1bridge.sync.internal.state;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.sync.model.RunOptions;
import org.jspecify.annotations.Nullable;

/**
 * What a job, and the one in the other direction, remember of their subjects, for the length of a
 * run.
 */
public final class SubjectCache {
  private static final int BATCH = 200;

  private final JobStore store;
  private final @Nullable JobStore opposite;
  private final RunOptions options;
  private final Map<String, SubjectState> subjects = new ConcurrentHashMap<>();
  private final Map<String, SubjectState> oppositeByTarget = new HashMap<>();
  private final List<JobStore.Update> unsaved = new ArrayList<>();
  private final List<String> acknowledged = new ArrayList<>();

  public SubjectCache(JobStore store, @Nullable JobStore opposite, RunOptions options) {
    this.store = store;
    this.opposite = opposite;
    this.options = options;
    store.subjects().forEach(state -> subjects.put(state.key(), state));
    if (opposite != null) {
      opposite.subjects().forEach(state -> oppositeByTarget.put(state.targetKey(), state));
    }
  }

  public boolean isTwoWay() {
    return opposite != null;
  }

  /** Thread-safe, as is {@link #counterpart}. */
  public SubjectState get(String key) {
    return subjects.getOrDefault(key, SubjectState.unknown(key));
  }

  /** What the other job knows of the subject whom it wrote to this job's source, or null. */
  public @Nullable SubjectState counterpart(String key) {
    return oppositeByTarget.get(key);
  }

  /** The subjects of whom the target holds something, in a fixed order. */
  public List<SubjectState> delivered() {
    return subjects.values().stream()
        .filter(state -> state.isDelivered() && !state.key().equals(SubjectState.STUDY))
        .sorted(Comparator.comparing(SubjectState::key))
        .toList();
  }

  /** The pseudonyms of all who are or were delivered. */
  public List<String> pseudonyms() {
    return subjects.values().stream().map(SubjectState::pseudonym).toList();
  }

  public Map<String, Map<String, SyncMark>> marks(String key) {
    return subjects.containsKey(key) ? store.marks(key) : new TreeMap<>();
  }

  /** Changes a subject's state alone. */
  public void put(SubjectState state) {
    if (!state.equals(subjects.get(state.key()))) {
      put(new JobStore.Update(state, null, null, ""));
    }
  }

  public void put(JobStore.Update update) {
    subjects.put(update.state().key(), update.state());
    unsaved.add(update);
    if (unsaved.size() >= BATCH) {
      save();
    }
  }

  /** Notes that this job has taken account of the values that the opposite job withheld. */
  public void acknowledgeRemovals(SubjectState counterpart) {
    acknowledged.add(counterpart.key());
  }

  /** Writes the changed states to the database, unless the run is a dry one. */
  public void save() {
    if (!options.dryRun()) {
      store.save(unsaved, options.user());
      if (opposite != null) {
        opposite.acknowledgeRemovals(acknowledged);
      }
    }
    unsaved.clear();
    acknowledged.clear();
  }
}
