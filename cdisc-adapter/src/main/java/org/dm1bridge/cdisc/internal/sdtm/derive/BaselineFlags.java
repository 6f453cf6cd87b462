package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.hub.Times;

/** --BLFL and --LOBXFL. */
final class BaselineFlags {
  private static final List<String> TEST =
      List.of("--TESTCD", "--CAT", "--SCAT", "--SPEC", "--METHOD");

  private BaselineFlags() {}

  static void flag(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    String reference = subject.demographic("RFSTDTC");
    String exposure = subject.demographic("RFXSTDTC");
    if (!reference.isEmpty()) {
      String day = PartialDates.knownPart(reference);
      flagLast(rows, "--BLFL", date -> isOnOrBefore(PartialDates.knownPart(date), day));
    }
    if (!exposure.isEmpty()) {
      flagLast(rows, "--LOBXFL", date -> isOnOrBefore(date, exposure));
    }
  }

  /** A month that holds the day is not known to be before it. */
  private static boolean isOnOrBefore(String date, String limit) {
    return !date.isEmpty()
        && (Times.isBefore(date, limit)
            || (IsoDates.day(date) != null
                && IsoDates.day(limit) != null
                && !Times.isBefore(limit, date)));
  }

  private static void flagLast(List<SdtmRow> rows, String flag, Predicate<String> isEarly) {
    Map<List<String>, SdtmRow> last = new HashMap<>();
    for (SdtmRow row : rows) {
      if (row.has("--ORRES") && isEarly.test(row.get("--DTC"))) {
        List<String> test = new ArrayList<>(TEST.size());
        TEST.forEach(variable -> test.add(row.get(variable)));
        last.merge(test, row, BaselineFlags::later);
      }
    }
    last.values().forEach(row -> row.fill(flag, "Y"));
  }

  private static SdtmRow later(SdtmRow before, SdtmRow next) {
    return next.get("--DTC").compareTo(before.get("--DTC")) >= 0 ? next : before;
  }
}
