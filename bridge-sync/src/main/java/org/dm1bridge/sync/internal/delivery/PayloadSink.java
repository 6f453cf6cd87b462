package org.dm1bridge.sync.internal.delivery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.engine.CodeLabeller;
import org.dm1bridge.core.internal.consent.ConsentGate;
import org.dm1bridge.core.internal.profile.conformance.Conformance;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.redcap.ProjectWriter;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.source.SyncSource;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.Reference;

/** Turns the subjects that come through admission, and those that it withholds, into offers. */
final class PayloadSink implements Sink<Payload> {
  private final Job job;
  private final SyncSource source;
  private final SyncTarget target;
  private final SubjectCache states;
  private final CodeLabeller labels;
  private final Conformance conformance;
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
    labels = new CodeLabeller(run.terminology(), run.study());
    conformance = new Conformance(run.terminology(), run.study());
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
      record.remove(
          record.resources().stream()
              .filter(
                  resource ->
                      !(resource instanceof Patient)
                          && (theirs.contains(Fhir.key(resource))
                              || theirs.contains(ProjectWriter.itemOf(resource))))
              .toList(),
          Fate.UNMAPPED,
          "it came from the target");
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
    if (upgrading
        && state.isDelivered()
        && !code.equals("not-in-cohort")
        && !(withdrew && job.deleteOnWithdrawal())) {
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
        queue.add(
            new Payload(
                key,
                state.pseudonym(),
                Payload.Mode.GONE,
                Payload.Content.nothing(state.targetKey()),
                true));
      } else if (withdrew || askAgain || code.equals("consent-not-active")) {
        queue.add(consentOf(key, record, withdrew && job.deleteOnWithdrawal()));
      } else {
        // A consent that is blank, hidden or unreadable stops the flow, and says nothing to pass
        // on.
        queue.skip(key, false);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The subject's Consents, which admission has de-identified, and a Patient with nothing but the
   * pseudonym.
   */
  private Payload consentOf(String key, SubjectRecord record, boolean erase) {
    Patient bare = new Patient();
    bare.setId(record.patient().getIdPart());
    record.patient().getIdentifier().forEach(identifier -> bare.addIdentifier(identifier.copy()));
    record.patient().getExtension().stream()
        .filter(
            extension ->
                extension.getUrl().equals(Fhir.RECORD_ID)
                    || extension.getUrl().equals(RowOrigin.URL))
        .forEach(extension -> bare.addExtension(extension.copy()));
    SubjectRecord consents = new SubjectRecord(run.study(), record.pseudonym(), bare);
    Set<String> named = new HashSet<>();
    for (Consent consent : record.all(Consent.class)) {
      consents.add(consent.copy());
      Elements.walk(consent, Reference.class, reference -> named.add(reference.getReference()));
    }
    record.resources().stream()
        .filter(
            resource ->
                !(resource instanceof Patient)
                    && !(resource instanceof Consent)
                    && named.contains(Fhir.key(resource)))
        .forEach(resource -> consents.add(resource.copy()));
    consents.remove(
        consents.resources().stream()
            .filter(
                resource ->
                    !(resource instanceof Patient
                        || resource instanceof Consent
                        || resource instanceof Organization
                        || resource instanceof Practitioner))
            .toList(),
        Fate.WITHHELD,
        ConsentGate.WITHDRAWN);
    conformance.apply(consents);
    labels.apply(consents);
    return new Payload(
        key,
        record.pseudonym(),
        erase ? Payload.Mode.ERASE : Payload.Mode.CONSENT,
        contentOf(key, consents),
        true);
  }

  @Override
  public void finish() {}

  @Override
  public boolean holdsEverything() {
    return !target.hasCells();
  }
}
