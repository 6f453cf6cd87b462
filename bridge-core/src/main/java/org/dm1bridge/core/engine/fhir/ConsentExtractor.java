package org.dm1bridge.core.engine.fhir;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.engine.CodeLabeller;
import org.dm1bridge.core.internal.consent.ConsentGate;
import org.dm1bridge.core.internal.profile.conformance.Conformance;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.Resource;

/** Cuts a withheld subject's record down to what tells a target of their decision. Thread-safe. */
public final class ConsentExtractor {
  private static final Set<String> KEPT_EXTENSIONS = Set.of(Fhir.RECORD_ID, RowOrigin.URL);

  private final Study study;
  private final CodeLabeller labels;
  private final Conformance conformance;

  public ConsentExtractor(Run run) {
    study = run.study();
    labels = new CodeLabeller(run.terminology(), study);
    conformance = new Conformance(run.terminology(), study);
  }

  /**
   * The Consents, the sites and staff that they name, and a Patient with only its pseudonym.
   *
   * @param record one that the export gate withheld, and so has de-identified
   */
  public SubjectRecord extract(SubjectRecord record) {
    Patient bare = new Patient();
    bare.setId(record.patient().getIdPart());
    record.patient().getIdentifier().forEach(identifier -> bare.addIdentifier(identifier.copy()));
    record.patient().getExtension().stream()
        .filter(extension -> KEPT_EXTENSIONS.contains(extension.getUrl()))
        .forEach(extension -> bare.addExtension(extension.copy()));
    SubjectRecord consents = new SubjectRecord(study, record.pseudonym(), bare);
    Set<String> named = new HashSet<>();
    for (Consent consent : record.all(Consent.class)) {
      consents.add(consent.copy());
      named.addAll(SubmittedBundle.referencesOf(consent));
    }
    // Clinical resources are added and then removed, which also removes the references to them.
    List<Resource> clinical = new ArrayList<>();
    for (Resource other : record.resources()) {
      if (!(other instanceof Patient || other instanceof Consent)
          && named.contains(Fhir.key(other))) {
        Resource copy = other.copy();
        consents.add(copy);
        if (!(copy instanceof Organization || copy instanceof Practitioner)) {
          clinical.add(copy);
        }
      }
    }
    consents.remove(clinical, Fate.WITHHELD, ConsentGate.WITHDRAWN);
    conformance.apply(consents);
    labels.apply(consents);
    return consents;
  }
}
