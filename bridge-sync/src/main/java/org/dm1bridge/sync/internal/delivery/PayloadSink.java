package org.dm1bridge.sync.internal.delivery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.engine.fhir.ConsentExtractor;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.redcap.ProjectWriter;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.source.SyncSource;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;

/** Turns the subjects that pass the export gate, and those that it withholds, into payloads. */
final class PayloadSink implements Sink<Payload> {
  private final Job job;
  private final SyncSource source;
  private final SyncTarget target;
  private final SubjectCache states;
  private final ConsentExtractor consents;
  private final Run run;
  private final PayloadQueue queue;
  private final boolean upgrading;

  PayloadSink(SyncPass pass, SyncTarget target, PayloadQueue queue) {
    job = pass.job();
    source = pass.source();
    states = pass.states();
    run = pass.run();
    upgrading = pass.isUpgrading();
    this.target = target;
    consents = new ConsentExtractor(run);
    this.queue = queue;
  }

  @Override
  public Payload prepare(SubjectRecord record) {
    String key = source.keyOf(record);
    boolean filtered = record.ledger().values().stream().anyMatch(PayloadSink::isTakenAway);
    return new Payload(
        key, record.pseudonym(), Payload.Mode.DATA, contentOf(key, record), filtered);
  }

  /** A permit may only seem to be gone, when its column is hidden. */
  static boolean isWithdrawal(String code, boolean hiddenColumns) {
    return code.equals("consent-withdrawn")
        || code.equals("consent-refused")
        || (code.equals("purpose-not-permitted") && !hiddenColumns);
  }

  /** Identifiers do not count, since they never were at the target. */
  private static boolean isTakenAway(SourceValue value) {
    return value.fate() == Fate.REJECTED
        || (value.fate() == Fate.WITHHELD
            && (value.reason().contains("consent") || value.reason().contains("free text")));
  }

  private Payload.Content contentOf(String key, SubjectRecord record) {
    SubjectState counterpart = states.counterpart(key);
    if (counterpart != null && !counterpart.foreign().isEmpty()) {
      Set<String> theirs = Set.copyOf(counterpart.foreign());
      List<Resource> echoes = new ArrayList<>(record.resources());
      echoes.removeIf(
          one ->
              one instanceof Patient
                  || !(theirs.contains(Fhir.key(one))
                      || theirs.contains(ProjectWriter.itemOf(one))));
      record.remove(echoes, Fate.UNMAPPED, Unmapped.ECHO);
    }
    return target.contentOf(record);
  }

  @Override
  public void write(Payload payload) throws IOException {
    queue.add(payload);
  }

  @Override
  public void withheld(SubjectRecord record, Withholding why) {
    String key = source.keyOf(record);
    SubjectState state = states.get(key);
    String code = why.finding().code();
    boolean withdrew = isWithdrawal(code, queue.hasHiddenColumns());
    // Time alone can bring a consent into force.
    boolean askAgain = code.equals("consent-not-in-force");
    boolean erase = withdrew && job.deleteOnWithdrawal();
    if (upgrading && state.isDelivered() && !code.equals("not-in-cohort") && !erase) {
      run.report(
          Finding.warning(
                  "withheld-but-kept",
                  "The subject is withheld, and what release 1.0.0 delivered stays at the target. Check that they had agreed when it was sent.")
              .about(state.pseudonym()));
    }
    try {
      if (!state.isDelivered()) {
        queue.skip(key, askAgain);
      } else if (code.equals("not-in-cohort") && !queue.hasHiddenColumns()) {
        queue.add(Payload.gone(state, true));
      } else if (withdrew || askAgain || code.equals("consent-not-active")) {
        Payload.Mode mode = erase ? Payload.Mode.ERASE : Payload.Mode.CONSENT;
        Payload.Content content = contentOf(key, consents.extract(record));
        queue.add(new Payload(key, record.pseudonym(), mode, content, true));
      } else {
        // A consent that is blank, hidden or unreadable stops the flow, and is no decision to send.
        queue.skip(key, false);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void finish() {}

  @Override
  public boolean holdsEverything() {
    return !target.hasCells();
  }

  @Override
  public boolean fixesUnits() {
    return target.hasCells();
  }
}
