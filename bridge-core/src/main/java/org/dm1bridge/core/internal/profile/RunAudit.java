package org.dm1bridge.core.internal.profile;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.TreeMap;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventAction;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventOutcome;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * A run's own entry for an audit trail, in the DM1 AuditEvent profile. It holds counts, and names
 * no subject.
 */
public final class RunAudit {
  /** Where a conversion writes it. */
  public static final String FILE = "report/AuditEvent.json";

  private static final String HL7 = "http://terminology.hl7.org/CodeSystem/";
  private static final String SYSTEMS = Fhir.BASE + "sid/system";

  private RunAudit() {}

  /**
   * The event of a run that ended.
   *
   * @param what the run in a few words, such as "convert to sdtm" or "sync nightly"
   * @param report null if the run failed before it had one
   */
  public static AuditEvent of(String what, Purpose purpose, @Nullable Totals report, Instant time) {
    AuditEvent event = new AuditEvent();
    event.setId(
        ResourceIds.of(
            "AuditEvent",
            what,
            purpose.code(),
            time.toString(),
            report == null ? "" : report.subjects() + " " + new TreeMap<>(report.outputs())));
    event.getMeta().addProfile(Profiles.claim("AuditEvent"));
    event
        .setType(new Coding(Fhir.CODES, "etl-execution", "ETL execution"))
        .addSubtype(new Coding(Fhir.CODES, "export", "Export"))
        .setAction(AuditEventAction.E)
        .setRecordedElement(new InstantType(time.truncatedTo(ChronoUnit.MILLIS).toString()))
        .setOutcome(
            report == null
                ? AuditEventOutcome._8
                : report.hasErrors() ? AuditEventOutcome._4 : AuditEventOutcome._0)
        .addPurposeOfEvent(new CodeableConcept(new Coding(Fhir.PURPOSES, purpose.code(), null)));
    AuditEvent.AuditEventAgentComponent agent =
        event.addAgent().setWho(product()).setRequestor(false);
    agent.addRole().addCoding(new Coding(HL7 + "extra-security-role-type", "dataprocessor", null));
    event
        .getSource()
        .setObserver(product())
        .addType(new Coding(HL7 + "security-source-type", "4", null));
    AuditEvent.AuditEventEntityComponent run = event.addEntity().setDescription(what);
    if (report != null) {
      count(run, "subjects read", report.subjects().read());
      count(run, "subjects written", report.subjects().written());
      count(run, "subjects withheld", report.subjects().withheld());
      count(run, "subjects rejected", report.subjects().rejected());
      count(run, "values read", report.valuesRead());
      new TreeMap<>(report.outputs())
          .forEach((name, rows) -> count(event.addEntity().setName(name), "written", rows));
    }
    return event;
  }

  /** The event as a JSON file's text. */
  public static String json(AuditEvent event) {
    return Fhir.context().newJsonParser().setPrettyPrint(true).encodeResourceToString(event) + "\n";
  }

  private static Reference product() {
    return new Reference()
        .setIdentifier(new Identifier().setSystem(SYSTEMS).setValue("dm1-bridge"));
  }

  private static void count(AuditEvent.AuditEventEntityComponent entity, String what, long number) {
    entity.addDetail().setType(what).setValue(new StringType(Long.toString(number)));
  }
}
