package org.dm1bridge.core.engine;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.internal.cohort.CohortFilter;
import org.dm1bridge.core.internal.consent.ConsentGate;
import org.dm1bridge.core.internal.fhir.normalise.SexResolver;
import org.dm1bridge.core.internal.privacy.Deidentifier;
import org.dm1bridge.core.internal.profile.conformance.Conformance;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Questionnaire;
import org.jspecify.annotations.Nullable;

/**
 * The one way from a source's record to any output: de-identification, the consent gate,
 * conformance to the profiles, and the cohort.
 */
public final class ExportGate {
  private final Deidentifier deidentifier;
  private final ConsentGate consentGate;
  private final CohortFilter cohort;
  private final SexResolver sex;
  private final CodeLabeller labeller;
  private final DatePlausibilityCheck dateCheck = new DatePlausibilityCheck(Instant.now());
  private final Conformance conformance;
  private final UnmappedFieldHints hints;
  private final List<Questionnaire> questionnaires = new ArrayList<>();

  /** The steps for a run whose sources are open. Thread-safe. */
  public ExportGate(Run run) {
    deidentifier = new Deidentifier(run.study(), run.mappings());
    sex = new SexResolver(run.terminology());
    cohort = new CohortFilter(run.study(), run.terminology());
    consentGate =
        new ConsentGate(run.study(), run.options().purpose(), run.terminology(), Instant.now());
    labeller = new CodeLabeller(run.terminology(), run.study());
    conformance = new Conformance(run.terminology(), run.study());
    hints = new UnmappedFieldHints(run);
  }

  /**
   * Readies a record for output.
   *
   * @return why the subject is withheld, or null if the record may leave as it now is
   */
  public @Nullable Withholding admit(SubjectRecord record, boolean sourceRecordsConsent) {
    ConsentGate.Reading consent = consentGate.read(record);
    deidentifier.apply(record);
    Withholding withheld = consent.apply(sourceRecordsConsent || record.isConsentBlank());
    if (withheld == null) {
      sex.readObservations(record);
      // After conformance, so that a diagnosis counts under each coding that the profile adds.
      conformance.apply(record);
      withheld = cohort.apply(record);
    }
    if (withheld == null) {
      hints.apply(record);
      dateCheck.apply(record);
      labeller.apply(record);
      record.sort();
    }
    return withheld;
  }

  /** The questionnaires of the study data that was admitted. */
  List<Questionnaire> questionnaires() {
    return questionnaires;
  }

  /** Readies what belongs to no subject. */
  void admitStudyData(HubRecord study) {
    questionnaires.addAll(study.all(Questionnaire.class));
    deidentifier.applyToStudy(study);
    conformance.apply(study);
    study.all(Questionnaire.class).forEach(hints::add);
  }
}
