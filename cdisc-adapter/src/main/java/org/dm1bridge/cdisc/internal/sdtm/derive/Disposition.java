package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.hl7.fhir.r4.model.Observation;

/** What a subject's disposition events mean for DM. SDTM input keeps the DM that it came with. */
final class Disposition {
  static final String SCREEN_FAILURE = "SCREEN FAILURE";
  private static final String DEATH = "DEATH";

  private Disposition() {}

  static boolean isEvent(SdtmRow row) {
    return row.has("DSCAT")
        ? row.get("DSCAT").equalsIgnoreCase("DISPOSITION EVENT")
        : row.resource() instanceof Observation;
  }

  static boolean isDeath(SdtmRow row) {
    return row.get("DSDECOD").equals(DEATH);
  }

  static boolean isScreenFailure(SdtmRow row) {
    return row.get("DSDECOD").equals(SCREEN_FAILURE);
  }

  /** DTHFL and DTHDTC, where only DS tells of the death. */
  static void death(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow event : subject.in("DS")) {
      if (isDeath(event) && !subject.isTabulated(event)) {
        for (SdtmRow row : rows) {
          row.fill("DTHFL", "Y");
          row.fill("DTHDTC", event.get("DSSTDTC"));
        }
      }
    }
  }

  /** Whether the subject failed screening, and has no other ending from a later try. */
  static boolean failedScreening(SubjectRows subject) {
    boolean failed = false;
    for (SdtmRow event : subject.in("DS")) {
      if (isScreenFailure(event)) {
        failed = !subject.isTabulated(event);
      } else if (isEvent(event) && event.resource() instanceof Observation && !isDeath(event)) {
        return false;
      }
    }
    return failed;
  }

  /** The latest date of any record, but none after the subject's death. */
  static String lastDate(SubjectRows subject) {
    String death = subject.demographic("DTHDTC");
    return !death.isEmpty()
            && IsoDates.isAfter(subject.latestDate(), death)
            && !subject.isTabulated()
        ? death
        : subject.latestDate();
  }
}
