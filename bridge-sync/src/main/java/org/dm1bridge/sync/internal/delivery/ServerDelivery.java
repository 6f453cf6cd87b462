package org.dm1bridge.sync.internal.delivery;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.dm1bridge.sync.internal.state.SubjectState;

/** Brings a server up to date: finds what to read, reads it, and has what differs delivered. */
final class ServerDelivery {
  private static final int BATCH = 50;

  private final SyncPass pass;
  private final SyncTarget target;
  private final Run run;
  private final SubjectCache states;

  ServerDelivery(SyncPass pass, SyncTarget target) {
    this.pass = pass;
    this.target = target;
    run = pass.run();
    states = pass.states();
  }

  /**
   * Reads these subjects, and retracts those who are gone.
   *
   * @param everything whether what belongs to no subject may have changed
   * @param mayBeGone which of the delivered subjects to look for
   */
  void run(Set<String> wanted, boolean everything, Predicate<String> mayBeGone) throws IOException {
    target.prepare();
    try (PayloadQueue queue = new PayloadQueue(pass, target)) {
      long delivered = states.delivered().size();
      if (!wanted.isEmpty() || everything || !pass.isListed()) {
        Pipeline.send(pass.source().read(wanted), study -> openSink(study, queue), run);
      }
      Totals.Subjects subjects = run.tally().report().subjects();
      pass.summary().read = subjects.read();
      pass.summary().withheld = subjects.withheld();
      List<String> unread = wanted.stream().filter(key -> !queue.hasSeen(key)).toList();
      pass.summary().failed = pass.isListed() ? unread.size() : subjects.rejected();
      unread.forEach(key -> states.put(states.get(key).seen(states.get(key).shape(), true)));
      for (SubjectState state : states.delivered()) {
        // In a folder, a subject who was rejected cannot be told from one who is gone.
        if (mayBeGone.test(state.key())
            && (pass.isListed()
                ? !pass.lists(state.key())
                : subjects.rejected() == 0 && !queue.hasSeen(state.key()))) {
          queue.add(Payload.gone(state, false));
        }
      }
      if (!pass.options().confirmed() && !pass.isObserving()) {
        boolean empty = pass.isListed() ? pass.listsNobody() : subjects.read() == 0;
        ConfirmationNeededException.check(
            pass.job(), queue.retractions(), queue.erasures(), delivered, empty);
      }
      BatchDelivery delivery = new BatchDelivery(pass, target);
      long done = 0;
      for (Iterator<List<Payload>> batches = queue.batches(BATCH); batches.hasNext(); ) {
        run.options().progress().update("Delivering", done, queue.count());
        List<Payload> batch = batches.next();
        delivery.deliver(batch);
        done += batch.size();
      }
      states.save();
    }
  }

  /** Queues what belongs to no subject, and gives the sink that queues the subjects. */
  private PayloadSink openSink(HubRecord study, PayloadQueue queue) throws IOException {
    Map<String, Map<String, String>> items = target.itemsOf(study);
    if (!items.isEmpty() && !pass.isObserving()) {
      String key = SubjectState.STUDY;
      Payload.Content content = new Payload.Content(key, "", items, Map.of(), List.of());
      queue.add(new Payload(key, key, Payload.Mode.DATA, content, false));
    }
    return new PayloadSink(pass, target, queue);
  }
}
