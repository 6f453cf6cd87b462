package org.dm1bridge.cdisc.internal.sdtm.derive;

import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.core.spi.finding.Finding;
import org.hl7.fhir.r4.model.Observation;

/** Warns of a subject whose reference period ends without a record of how it ended. */
final class DispositionCheck {
  private static final Finding NO_EVENT =
      Finding.warning(
          "no-disposition",
          "RFENDTC gives the subject's reference period an end, but DS has no disposition event that says how it ended. Unless they still take part, record their completion or their reason for leaving, as the form dm1_completion does.");

  private DispositionCheck() {}

  static void apply(SubjectRows subject) {
    for (SdtmRow row : subject.in("DM")) {
      if (row.has("RFENDTC") && subject.in("DS").stream().noneMatch(DispositionCheck::isEvent)) {
        subject.report(NO_EVENT, row, "RFENDTC");
      }
    }
  }

  private static boolean isEvent(SdtmRow row) {
    return row.has("DSCAT")
        ? row.get("DSCAT").equalsIgnoreCase("DISPOSITION EVENT")
        : row.resource() instanceof Observation;
  }
}
