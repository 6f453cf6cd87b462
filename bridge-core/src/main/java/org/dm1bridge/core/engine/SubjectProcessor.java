package org.dm1bridge.core.engine;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.internal.consent.ConsentAnswerFinder;
import org.dm1bridge.core.internal.consent.ConsentGate;
import org.dm1bridge.core.internal.coverage.ElementCoverage;
import org.dm1bridge.core.internal.fhir.normalise.MaskedValues;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectFailure;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.jspecify.annotations.Nullable;

/**
 * Takes each subject of some sources through the gate to a sink, on all cores, and tallies each.
 */
final class SubjectProcessor<T> {
  /**
   * What a worker made of one subject.
   *
   * @param data null unless the subject is written
   * @param causes the findings that explain why the subject is withheld
   */
  private record Prepared<T>(@Nullable T data, Account account, List<Finding> causes) {}

  private final List<Source> sources;
  private final ExportGate gate;
  private final Sink<T> sink;
  private final Run run;
  private final DuplicatePseudonyms duplicates;
  private final VisitScheduleCheck visits;
  private final ElementCoverage elements;
  private final long total;
  private final boolean checksPooling;
  private long done;

  SubjectProcessor(List<Source> sources, ExportGate gate, Sink<T> sink, Run run)
      throws IOException {
    this.sources = sources;
    this.gate = gate;
    this.sink = sink;
    this.run = run;
    duplicates = new DuplicatePseudonyms(sources, run.scratch());
    visits = new VisitScheduleCheck(run.study().visits(), gate.questionnaires());
    elements = new ElementCoverage(run.mappings(), sink.fixesUnits());
    checksPooling = run.options().environment().containsKey("BRIDGE_CHECK_POOLING");
    total = sources.stream().mapToLong(Source::count).sum();
  }

  void processAll() throws IOException {
    for (Source source : sources) {
      boolean recordsConsent = source.recordsConsent();
      ConsentFields own = source.consentFields();
      ConsentFields fields = own != null ? own : new ConsentFields(run.study(), run.mappings());
      UnaryOperator<SubjectRecord> readAnswers =
          own != null
              ? UnaryOperator.identity()
              : new ConsentAnswerFinder(fields, gate.questionnaires())::apply;
      Workers.map(
          source.subjects(),
          Source.Subject::bytes,
          subject ->
              SubjectFailure.recover(
                  () -> convert(subject, readAnswers, recordsConsent),
                  error -> failed(subject, error)),
          this::write);
      fields.report(run::report);
      fields
          .roles()
          .forEach((field, role) -> run.tally().consentField(field, withPurposes(field, role)));
      if (!recordsConsent && fields.isEmpty() && source.count() > 0) {
        run.report(ConsentGate.noConsentRecorded(run.options().purpose()));
      }
    }
    visits.report(run::report);
  }

  private Prepared<T> convert(
      Source.Subject subject, UnaryOperator<SubjectRecord> readAnswers, boolean recordsConsent) {
    SubjectRecord record =
        checksPooling ? HubRecord.withCheckedPooling(subject::toHub) : subject.toHub();
    Prepared<T> prepared = prepare(readAnswers.apply(record), recordsConsent);
    record.checkPooling();
    return prepared;
  }

  private Prepared<T> failed(Source.Subject subject, Finding error) {
    return new Prepared<>(null, subject.failed(error, run.options().ledger()), List.of());
  }

  /**
   * A field that the map ties only to further purposes is listed with those, as the map spells
   * them.
   */
  private String withPurposes(String field, String role) {
    List<String> targets =
        run.fieldMap().rows().stream()
            .filter(row -> row.field().equals(field) || row.field().startsWith(field + "___"))
            .flatMap(row -> row.targets().stream())
            .filter(FieldTarget.Consent.class::isInstance)
            .map(Object::toString)
            .distinct()
            .toList();
    return targets.isEmpty() || targets.contains("consent") ? role : String.join("; ", targets);
  }

  private Prepared<T> prepare(SubjectRecord record, boolean recordsConsent) {
    boolean ledger = run.options().ledger();
    Finding duplicate = duplicates.check(record);
    if (duplicate != null) {
      return new Prepared<>(null, Account.ofRejected(record, duplicate, ledger), List.of());
    }
    Withholding withheld = gate.admit(record, recordsConsent);
    if (!sink.onlyReads()) {
      record.unsettle();
    }
    if (withheld != null) {
      sink.withheld(record, withheld);
      return new Prepared<>(
          null,
          Account.ofWithheld(record, withheld, ledger),
          Account.about(record, withheld.causes()));
    }
    if (!sink.holdsEverything()) {
      MaskedValues.removeDoubtful(record);
    }
    visits.see(record);
    if (!ledger) {
      record.ledger().keepBrief();
    }
    T data = sink.prepare(record);
    record.uncoded().forEach(run.options().uncodedTerms());
    if (!sink.holdsEverything()) {
      record.ledger().closeUndelivered();
      elements.check(record.ledger());
    }
    return new Prepared<>(data, Account.ofWritten(record, ledger), List.of());
  }

  private void write(Prepared<T> prepared) throws IOException {
    if (prepared.data() != null) {
      sink.write(prepared.data());
    }
    run.tally().add(prepared.account());
    prepared.causes().forEach(run::report);
    run.options().progress().update("Converting", ++done, total);
  }
}
