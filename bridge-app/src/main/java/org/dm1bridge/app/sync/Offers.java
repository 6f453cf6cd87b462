package org.dm1bridge.app.sync;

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
import org.dm1bridge.app.sync.store.Mark;
import org.dm1bridge.app.sync.store.SubjectState;
import org.dm1bridge.core.internal.finding.Finding;
import org.jspecify.annotations.Nullable;

/**
 * The offers of a run that differ from what was last delivered. They wait on disk, so that nothing
 * is written before it is known how much would be retracted. Thread-safe.
 */
final class Offers implements Closeable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Pass pass;
  private final Target target;
  private final Memory memory;
  private final Path file;
  private final Writer spool;
  private final List<Offer> first = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();
  private long count;
  private long retractions;
  private long erasures;
  private @Nullable MappingIterator<Offer> reading;

  Offers(Pass pass, Target target) throws IOException {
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

  synchronized void add(Offer given) throws IOException {
    SubjectState state = memory.of(given.key());
    SubjectState link = memory.link(given.key());
    Offer offer = withinRights(given, state);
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
    Map<String, Map<String, Mark>> marks = memory.marks(offer.key());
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
      erasures += offer.mode() == Offer.Mode.ERASE ? 1 : 0;
    }
    if ((offer.mode() == Offer.Mode.ERASE || offer.mode() == Offer.Mode.CONSENT)
        && !isDelivered(offer, marks)) {
      pass.score().withdrawals.put(offer.key(), state.pseudonym());
    }
    if (offer.mode() == Offer.Mode.GONE || offer.key().equals(Offer.STUDY)) {
      first.add(offer);
    } else {
      spool.write(JSON.writeValueAsString(offer) + "\n");
    }
  }

  /** Only what the job brought is erased. Otherwise the Patient stays as it is. */
  private Offer withinRights(Offer offer, SubjectState state) {
    if (offer.mode() == Offer.Mode.ERASE && !pass.owns(state, target)) {
      pass.run()
          .report(
              Finding.warning(
                      "not-erased",
                      "The subject withdrew, but was at the target before this job ran, so nothing is deleted there. Delete the data by hand.")
                  .about(offer.pseudonym()));
    } else if (offer.mode() != Offer.Mode.CONSENT) {
      return offer;
    }
    offer.content().items().remove(offer.content().id());
    return new Offer(offer.key(), offer.pseudonym(), Offer.Mode.CONSENT, offer.content(), true);
  }

  private boolean isDelivered(Offer offer, Map<String, Map<String, Mark>> marks) {
    Map<String, Map<String, String>> items = offer.content().items();
    if (offer.mode() == Offer.Mode.GONE
        || !marks.keySet().containsAll(items.keySet())
        || (offer.mode() != Offer.Mode.CONSENT && marks.size() > items.size())) {
      return false;
    }
    return items.entrySet().stream()
        .allMatch(
            item -> {
              Map<String, Mark> parts = marks.getOrDefault(item.getKey(), Map.of());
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
  private boolean retracts(Offer offer, SubjectState state, Map<String, Map<String, Mark>> marks) {
    List<String> own = marks.keySet().stream().filter(item -> !target.isShared(item)).toList();
    long lost = own.stream().filter(item -> !offer.content().items().containsKey(item)).count();
    return switch (offer.mode()) {
      case GONE -> pass.owns(state, target);
      case CONSENT -> false;
      case ERASE -> lost > 0;
      case DATA -> lost * 2 > own.size() && !hasHiddenColumns() && !offer.key().equals(Offer.STUDY);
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
  synchronized Iterator<List<Offer>> batches(int size) throws IOException {
    spool.close();
    reading = JSON.readerFor(Offer.class).readValues(file.toFile());
    return Iterators.concat(
        Iterators.partition(first.iterator(), size), Iterators.partition(reading, size));
  }

  @Override
  public synchronized void close() throws IOException {
    org.apache.commons.io.IOUtils.close(spool, reading);
  }
}
