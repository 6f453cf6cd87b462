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
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.dm1bridge.sync.internal.state.SyncMark;
import org.jspecify.annotations.Nullable;

/**
 * The offers of a run that differ from what was last delivered. They wait on disk, so that nothing
 * is written before it is known how much would be retracted. Thread-safe.
 */
final class PayloadQueue implements Closeable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final SyncPass pass;
  private final SyncTarget target;
  private final SubjectCache memory;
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
    memory = pass.memory();
    file = pass.run().scratch().newPath("offers.json");
    spool = Files.newBufferedWriter(file);
  }

  boolean hasHiddenColumns() {
    return !pass.hidden().isEmpty();
  }

  /** Notes a subject who was read, and of whom nothing is to be delivered. */
  synchronized void pass(String key, boolean askAgain) {
    seen.add(key);
    if (!pass.isObserving()) {
      memory.note(memory.of(key).seen(pass.shapeOf(key), askAgain));
    }
  }

  synchronized void add(Payload given) throws IOException {
    SubjectState state = memory.of(given.key());
    SubjectState link = memory.link(given.key());
    Payload offer = withinRights(given, state);
    if (link != null && !link.key().equals(offer.content().target())) {
      // The other job made this subject from one that has another id there. Sending it back would
      // double it.
      pass.run()
          .report(
              Finding.info(
                      "came-from-target",
                      "This subject came from the target under another id, so changes to it are not sent back.")
                  .about(offer.pseudonym()));
      pass(offer.key(), false);
      return;
    }
    Map<String, Map<String, SyncMark>> marks = memory.marks(offer.key());
    if (!pass.options().full()
        && !state.retry()
        && (link == null || !link.removed())
        && isDelivered(offer, marks)) {
      pass(offer.key(), false);
      return;
    }
    seen.add(offer.key());
    count++;
    if (retracts(offer, state, marks)) {
      retractions++;
      erasures += offer.mode() == Payload.Mode.ERASE ? 1 : 0;
    }
    if ((offer.mode() == Payload.Mode.ERASE || offer.mode() == Payload.Mode.CONSENT)
        && !isDelivered(offer, marks)) {
      pass.score().withdrawals.put(offer.key(), state.pseudonym());
    }
    if (offer.mode() == Payload.Mode.GONE || offer.key().equals(Payload.STUDY)) {
      first.add(offer);
    } else {
      spool.write(JSON.writeValueAsString(offer) + "\n");
    }
  }

  /** Only what the job brought is erased. Otherwise the Patient stays as it is. */
  private Payload withinRights(Payload offer, SubjectState state) {
    if (offer.mode() == Payload.Mode.ERASE && !pass.owns(state, target)) {
      pass.run()
          .report(
              Finding.warning(
                      "not-erased",
                      "The subject withdrew, but was at the target before this job ran, so nothing is deleted there. Delete the data by hand.")
                  .about(offer.pseudonym()));
    } else if (offer.mode() != Payload.Mode.CONSENT) {
      return offer;
    }
    offer.content().items().remove(offer.content().id());
    return new Payload(offer.key(), offer.pseudonym(), Payload.Mode.CONSENT, offer.content(), true);
  }

  private boolean isDelivered(Payload offer, Map<String, Map<String, SyncMark>> marks) {
    Map<String, Map<String, String>> items = offer.content().items();
    if (offer.mode() == Payload.Mode.GONE
        || !marks.keySet().containsAll(items.keySet())
        || (offer.mode() != Payload.Mode.CONSENT && marks.size() > items.size())) {
      return false;
    }
    return items.entrySet().stream()
        .allMatch(
            item -> {
              Map<String, SyncMark> parts = marks.getOrDefault(item.getKey(), Map.of());
              return parts.keySet().equals(item.getValue().keySet())
                  && parts.entrySet().stream()
                      .allMatch(
                          part ->
                              !part.getValue().isPending()
                                  && part.getValue()
                                      .source()
                                      .equals(
                                          Fingerprints.value(
                                              pass.run().key(),
                                              offer.key(),
                                              item.getKey(),
                                              part.getKey(),
                                              item.getValue().get(part.getKey()))));
            });
  }

  /** Whether the subject would lose more than half of what was delivered. */
  private boolean retracts(
      Payload offer, SubjectState state, Map<String, Map<String, SyncMark>> marks) {
    List<String> own = marks.keySet().stream().filter(item -> !target.isShared(item)).toList();
    long lost = own.stream().filter(item -> !offer.content().items().containsKey(item)).count();
    return switch (offer.mode()) {
      case GONE -> pass.owns(state, target);
      case CONSENT -> false;
      case ERASE -> lost > 0;
      case DATA ->
          lost * 2 > own.size() && !hasHiddenColumns() && !offer.key().equals(Payload.STUDY);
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

  /** The offers in batches. Subjects who are gone come first, since another may take their id. */
  synchronized Iterator<List<Payload>> batches(int size) throws IOException {
    spool.close();
    reading = JSON.readerFor(Payload.class).readValues(file.toFile());
    return Iterators.concat(
        Iterators.partition(first.iterator(), size), Iterators.partition(reading, size));
  }

  @Override
  public synchronized void close() throws IOException {
    org.apache.commons.io.IOUtils.close(spool, reading);
  }
}
