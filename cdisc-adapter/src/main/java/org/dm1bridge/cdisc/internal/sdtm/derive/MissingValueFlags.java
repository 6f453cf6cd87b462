package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.hl7.fhir.r4.model.Resource;

/** What stands in place of an end date or a result. */
final class MissingValueFlags {

  private static final Pattern ENDING =
      Pattern.compile("\\.end$|abatement|resolution-date|^status|^clinicalStatus|^outcome");

  /** The anchor of a status that has no date. SDTM allows a description in --ENTPT. */
  private static final String UNDATED = "LAST UPDATE OF RECORD";

  private MissingValueFlags() {}

  /**
   * --ENRTPT and --ENTPT, from a table's working column _STATE. It says ONGOING or ENDED, or ENDED
   * WHEN REPORTED if the end is known to precede the row's date of collection, or ONGOING WHEN
   * REPORTED if it takes a date of report to say so. Anything else gives no flag.
   */
  static void ongoing(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    String relation = domain.template().prefix() + "ENRTPT";
    String anchor = domain.template().prefix() + "ENTPT";
    for (SdtmRow row : rows) {
      String state = row.get("_STATE");
      boolean open = isOpen(row);
      if (open && state.isEmpty() && row.isStated(anchor)) {
        // An anchor of SDTM input stands for ONGOING, unless an override says otherwise.
        row.fill("--ENRTPT", "ONGOING");
        continue;
      }
      String reported = dateOfReport(subject, row);
      boolean startsLater = IsoDates.isAfter(row.get("--STDTC"), reported);
      boolean ended = open && state.startsWith("ENDED");
      boolean goesOn =
          open
              && (state.equals("ONGOING")
                  || (state.equals("ONGOING WHEN REPORTED")
                      && !reported.isEmpty()
                      && row.has("--STDTC")))
              && !startsLater
              && (row.isImported() || !IsoDates.isAfter(reported, subject.demographic("DTHDTC")))
              && !(reported.isEmpty() && isUndatedOfDead(subject, row))
              && !(row.has("--VALEN")
                  && IsoDates.isAfter(subject.latestDate(), row.get("--VALEN")));
      if (ended || goesOn || row.isStated(relation)) {
        // A status such as "completed" is often set long after a record's own date.
        boolean dated =
            !reported.isEmpty() && !startsLater && (row.isImported() || !state.equals("ENDED"));
        row.fill("--ENRTPT", ended ? "BEFORE" : goesOn ? "ONGOING" : "");
        row.fill("--ENTPT", dated ? reported : UNDATED);
      }
    }
  }

  /** Another system's last update of a record may be after the death, when nothing goes on. */
  private static boolean isUndatedOfDead(SubjectRows subject, SdtmRow row) {
    return (subject.demographic("DTHFL").equals("Y") || !subject.demographic("DTHDTC").isEmpty())
        && !row.isImported()
        && Fhir.find(row.resource(), RowOrigin.URL) == null;
  }

  private static boolean isOpen(SdtmRow row) {
    // A status holds without a start. A row of SDTM or CDASH without one has the flag that it came
    // with.
    return (row.has("--STDTC") || !row.isImported())
        && !row.has("--ENRF")
        && !row.has("--ENDTC")
        && !row.get("--OCCUR").equals("N")
        && !row.has("--STAT")
        && !mayHaveEnded(row.resource());
  }

  /** The row's date of collection, else the date of its visit, else "". */
  private static String dateOfReport(SubjectRows subject, SdtmRow row) {
    SdtmRow visit =
        row.has("--DTC") || !row.has("_VISIT")
            ? null
            : subject.of(subject.record().resolve(row.get("_VISIT")));
    return PartialDates.knownPart(visit == null ? row.get("--DTC") : visit.get("--STDTC"));
  }

  /** Whether the source had an end or a status that could not be read. */
  private static boolean mayHaveEnded(Resource resource) {
    return Elements.extensions(resource).stream()
        .filter(extension -> Fhir.UNREAD.equals(extension.getUrl()) && extension.hasValue())
        .anyMatch(
            unread -> ENDING.matcher(String.valueOf(unread.getValue().primitiveValue())).find());
  }

  static void notDone(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      if (!row.has("--ORRES") && row.has("--REASND")) {
        row.fill("--STAT", "NOT DONE");
      }
    }
  }
}
