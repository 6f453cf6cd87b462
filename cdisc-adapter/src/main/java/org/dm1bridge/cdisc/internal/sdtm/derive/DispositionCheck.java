package org.dm1bridge.cdisc.internal.sdtm.derive;

import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.core.spi.finding.Finding;
import org.hl7.fhir.r4.model.BooleanType;

/** Warns where DS does not say how a subject's part ended, or contradicts their other records. */
final class DispositionCheck {
  private static final Finding NO_EVENT =
      Finding.warning(
          "no-disposition",
          "The subject's time in the study has an end date (RFENDTC), but nothing says how it ended. Unless they still take part, record their completion or their reason for leaving, as the form dm1_completion does.");

  private static final Finding AFTER_DEATH =
      conflict(
          "This disposition event is dated after the subject's death. Correct one of the dates.");
  private static final Finding ALIVE =
      conflict(
          "The disposition is death, but the subject's vital status is alive. Correct one of them.");
  private static final Finding TOOK_PART =
      conflict(
          "The subject is a screen failure, but has a later visit, another ending, an arm or a reference date. Correct what is wrong, or explain a second screening in the reviewer's guide.");

  private DispositionCheck() {}

  private static Finding conflict(String message) {
    return Finding.warning("disposition-conflict", message);
  }

  static void apply(SubjectRows subject) {
    for (SdtmRow row : subject.in("DM")) {
      if (row.has("RFENDTC") && subject.in("DS").stream().noneMatch(Disposition::isEvent)) {
        subject.report(NO_EVENT, row, "RFENDTC");
      }
      for (SdtmRow event : subject.in("DS")) {
        compare(subject, row, event);
      }
    }
  }

  private static void compare(SubjectRows subject, SdtmRow demographics, SdtmRow event) {
    String date = event.get("DSSTDTC");
    if (demographics.has("DTHDTC")
        && Disposition.isEvent(event)
        && IsoDates.isAfter(date, demographics.get("DTHDTC"))) {
      subject.report(AFTER_DEATH, event, "DSSTDTC");
    }
    if (Disposition.isDeath(event)
        && subject.record().patient().getDeceased() instanceof BooleanType dead
        && Boolean.FALSE.equals(dead.getValue())) {
      subject.report(ALIVE, event, "DSDECOD");
    }
    if (Disposition.isScreenFailure(event)
        && !subject.isTabulated(event)
        && (!Disposition.failedScreening(subject)
            || demographics.has("ARMCD")
            || demographics.has("RFSTDTC")
            || subject.in("SV").stream()
                .anyMatch(
                    visit ->
                        !visit.get("SVOCCUR").equals("N")
                            && IsoDates.isAfter(visit.get("SVSTDTC"), date)))) {
      subject.report(TOOK_PART, event, "DSDECOD");
    }
  }
}
