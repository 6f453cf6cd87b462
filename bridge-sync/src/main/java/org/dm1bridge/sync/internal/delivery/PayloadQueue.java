package org.dm1bridge.sync.internal.delivery;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterators;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.dm1bridge.sync.internal.state.SyncMark;
import org.jspecify.annotations.Nullable;

/**
 * The payloads of a run that differ from what was last delivered. They wait on disk, so that
 * nothing is written before it is known how much would be retracted. Thread-safe.
 */
final class PayloadQueue implements Closeable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final SyncPass pass;
  private final SyncTarget target;
  private final SubjectCache states;
  private final Run run;
  private final Path file;
  private final Writer spool;
  private final List<Payload> first = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();
  private long count;
  private long retractions;
  private long erasures;
  private @Nullable MappingIterator<Payload> reading;

  PayloadQueue(SyncPass pass, SyncTarget target) throws IOException {
    this.pass = pass;
    this.target = target;
    states = pass.states();
    run = pass.run();
    file = run.scratch().newPath("payloads.json");
    spool = Files.newBufferedWriter(file);
  }

  boolean hasHiddenColumns() {
    return !pass.hiddenColumns().isEmpty();
  }

  /** Notes a subject who was read, and of whom nothing is to be delivered. */
  synchronized void skip(String key, boolean askAgain) {
    seen.add(key);
    if (!pass.isObserving()) {
      states.put(states.get(key).seen(pass.shapeOf(key), askAgain));
    }
  }

  synchronized void add(Payload given) throws IOException {
    SubjectState state = states.get(given.key());
    SubjectState counterpart = states.counterpart(given.key());
    Payload payload = withinRights(given, state);
    if (counterpart != null && !counterpart.key().equals(payload.content().targetKey())) {
      // The other job made this subject from one that has another id there. Sending it back would
      // double it.
      run.report(
          Finding.info(
                  "came-from-target",
                  "This subject came from the target under another id, so changes to it are not sent back.")
              .about(payload.pseudonym()));
      skip(payload.key(), false);
      return;
    }
    Map<String, Map<String, SyncMark>> marks = states.marks(payload.key());
    if (!pass.options().full()
        && !state.retry()
        && (counterpart == null || !counterpart.removed())
        && isDelivered(payload, marks)) {
      skip(payload.key(), false);
      return;
    }
    seen.add(payload.key());
    count++;
    if (retracts(payload, state, marks)) {
      retractions++;
      erasures += payload.mode() == Payload.Mode.ERASE ? 1 : 0;
    }
    if ((payload.mode() == Payload.Mode.ERASE || payload.mode() == Payload.Mode.CONSENT)
        && !isDelivered(payload, marks)) {
      pass.summary().withdrawals.put(payload.key(), state.pseudonym());
    }
    if (payload.mode() == Payload.Mode.GONE || payload.isStudy()) {
      first.add(payload);
    } else {
      spool.write(JSON.writeValueAsString(payload) + "\n");
    }
  }

  /** Only what the job brought is erased. Otherwise the Patient stays as it is. */
  private Payload withinRights(Payload payload, SubjectState state) {
    if (payload.mode() == Payload.Mode.ERASE && !pass.owns(state, target)) {
      run.report(
          Finding.warning(
                  "not-erased",
                  "The subject withdrew, but was at the target before this job ran, so nothing is deleted there. Delete the data by hand.")
              .about(payload.pseudonym()));
    } else if (payload.mode() != Payload.Mode.CONSENT) {
      return payload;
    }
    payload.content().items().remove(payload.content().id());
    return new Payload(
        payload.key(), payload.pseudonym(), Payload.Mode.CONSENT, payload.content(), true);
  }

  private boolean isDelivered(Payload payload, Map<String, Map<String, SyncMark>> marks) {
    Map<String, Map<String, String>> items = payload.content().items();
    if (payload.mode() == Payload.Mode.GONE
        || !marks.keySet().containsAll(items.keySet())
        || (payload.mode() != Payload.Mode.CONSENT && marks.size() > items.size())) {
      return false;
    }
    return items.entrySet().stream()
        .allMatch(item -> isDelivered(payload.key(), item.getKey(), item.getValue(), marks));
  }

  private boolean isDelivered(
      String key,
      String item,
      Map<String, String> parts,
      Map<String, Map<String, SyncMark>> marks) {
    Map<String, SyncMark> own = marks.getOrDefault(item, Map.of());
    for (Map.Entry<String, SyncMark> mark : own.entrySet()) {
      String hash =
          Fingerprints.value(run.key(), key, item, mark.getKey(), parts.get(mark.getKey()));
      if (mark.getValue().isPending() || !mark.getValue().source().equals(hash)) {
        return false;
      }
    }
    return own.keySet().equals(parts.keySet());
  }

  /** Whether the subject would lose more than half of what was delivered. */
  private boolean retracts(
      Payload payload, SubjectState state, Map<String, Map<String, SyncMark>> marks) {
    List<String> own = marks.keySet().stream().filter(item -> !target.isShared(item)).toList();
    long lost = own.stream().filter(item -> !payload.content().items().containsKey(item)).count();
    return switch (payload.mode()) {
      case GONE -> pass.owns(state, target);
      case CONSENT -> false;
      case ERASE -> lost > 0;
      case DATA -> lost * 2 > own.size() && !hasHiddenColumns() && !payload.isStudy();
    };
  }

  /** Whether a subject came out of the source, withheld or not. */
  synchronized boolean hasSeen(String key) {
    return seen.contains(key);
  }

  synchronized long count() {
    return count;
  }

  /** How many of the retractions are withdrawals. */
  synchronized long erasures() {
    return erasures;
  }

  synchronized long retractions() {
    return retractions;
  }

  /** The payloads in batches. Subjects who are gone come first, since another may take their id. */
  synchronized Iterator<List<Payload>> batches(int size) throws IOException {
    spool.close();
    reading = JSON.readerFor(Payload.class).readValues(file.toFile());
    return Iterators.concat(
        Iterators.partition(first.iterator(), size), Iterators.partition(reading, size));
  }

  @Override
  public synchronized void close() throws IOException {
    IOUtils.close(spool, reading);
  }
}
