package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Resource;

/** What stands in place of an end date or a result. */
final class MissingValueFlags {

  private static final Pattern ENDING =
      Pattern.compile("\\.end$|abatement|resolution-date|^status|^clinicalStatus|^outcome");

  private MissingValueFlags() {}

  /**
   * A table's working column _STATE says ENDED or UNKNOWN of a record that is not known to go on.
   */
  static void ongoing(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      boolean open =
          row.has("--STDTC")
              && !row.has("--ENRF")
              && !row.has("--ENDTC")
              && !row.get("_STATE").equals("UNKNOWN")
              && !row.get("--OCCUR").equals("N")
              && !row.has("--STAT")
              && !mayHaveEnded(row.resource());
      // A form's own answer needs its anchor too.
      SourceOverride stated = row.overrides().get(domain.template().prefix() + "ENRTPT");
      if (open || (stated != null && !stated.value().isEmpty())) {
        String death = subject.demographic("DTHDTC");
        String anchor = PartialDates.knownPart(death.isEmpty() ? subject.latestDate() : death);
        row.fill("--ENRTPT", row.has("_STATE") ? "BEFORE" : "ONGOING");
        row.fill("--ENTPT", anchor.isEmpty() ? "LAST RECORD" : anchor);
      }
    }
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
