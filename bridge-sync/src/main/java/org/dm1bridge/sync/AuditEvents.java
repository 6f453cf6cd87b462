package org.dm1bridge.sync;

import java.util.Arrays;
import java.util.Objects;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.fhir.FhirResources;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.sync.model.AuditEntry;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventOutcome;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.StringType;

/** Turns an entry of the trail into a DM1 AuditEvent. */
final class AuditEvents {
  private AuditEvents() {}

  static AuditEvent of(AuditEntry entry) {
    Purpose purpose =
        Arrays.stream(Purpose.values())
            .filter(one -> one.code().equals(entry.purpose()))
            .findFirst()
            .orElse(null);
    AuditEvent event =
        FhirResources.auditEvent(
            (entry.action() + " " + entry.object()).strip(),
            Objects.requireNonNullElse(purpose, Purpose.CORE),
            entry.time());
    event.setId(ResourceIds.of("AuditEvent", entry.hash()));
    if (purpose == null) {
      event.getPurposeOfEvent().clear();
    }
    event.setOutcome(
        switch (entry.outcome()) {
          case AuditEntry.SUCCESS -> AuditEventOutcome._0;
          case AuditEntry.PARTIAL -> AuditEventOutcome._4;
          default -> AuditEventOutcome._8;
        });
    if (!entry.detail().isBlank()) {
      event.setOutcomeDesc(entry.detail());
    }
    if (!entry.user().isBlank()) {
      Identifier user = new Identifier().setSystem(Fhir.BASE + "sid/user").setValue(entry.user());
      event.addAgent().setRequestor(true).getWho().setIdentifier(user);
    }
    var entity = event.getEntityFirstRep();
    entity.addDetail().setType("sequence").setValue(new StringType(Long.toString(entry.seq())));
    entity.addDetail().setType("hash").setValue(new StringType(entry.hash()));
    return event;
  }
}
