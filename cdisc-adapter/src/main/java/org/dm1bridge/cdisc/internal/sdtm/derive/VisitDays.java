package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.core.spi.hub.Fhir;
import org.jspecify.annotations.Nullable;

/** When a subject's visits took place, as far as ordering them needs. Nothing here is written. */
final class VisitDays {
  private static final int DAY_LENGTH = "0000-00-00".length();

  private VisitDays() {}

  /** The row of SV that another row refers to, or null. */
  static @Nullable SdtmRow visitOf(SubjectRows subject, SdtmRow row) {
    SdtmRow visit =
        row.has("_VISIT") ? subject.of(subject.record().resolve(row.get("_VISIT"))) : null;
    return visit != null && visit.domain().name().equals("SV") ? visit : null;
  }

  /** A visit's start; without one, the day on which most of its results were taken; else "". */
  static String of(SubjectRows subject, SdtmRow visit) {
    if (visit.has("SVSTDTC")) {
      return visit.get("SVSTDTC");
    }
    String reference = Fhir.key(visit.resource());
    Map<String, Integer> results = new TreeMap<>();
    for (SdtmRow row : subject.all()) {
      if (row.domain().isFindings()
          && row.get("_VISIT").equals(reference)
          && IsoDates.day(row.get("--DTC")) != null) {
        results.merge(row.get("--DTC").substring(0, DAY_LENGTH), 1, Integer::sum);
      }
    }
    return results.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse("");
  }
}
