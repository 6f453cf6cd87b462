package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * EC and EX tell of the same doses. Each dose as collected is made a part of the exposure that
 * covers it, so that nobody adds them up.
 */
final class CollectedDoses {
  private static final int DAY_LENGTH = 10;

  private CollectedDoses() {}

  static void link(
      Map<Domain, List<SourceRow>> rows, Map<SourceRow, Resource> made, SubjectRecord record) {
    Map<String, NavigableMap<String, SourceRow>> byTreatment = new HashMap<>();
    Map<String, SourceRow> byLink = new HashMap<>();
    for (SourceRow exposure : given(rows, "EX", made)) {
      byTreatment
          .computeIfAbsent(exposure.get("EXTRT"), first -> new TreeMap<>())
          .putIfAbsent(exposure.get("EXSTDTC"), exposure);
      byLink.putIfAbsent(exposure.get("EXLNKID"), exposure);
    }
    byLink.remove("");
    for (SourceRow dose : given(rows, "EC", made)) {
      SourceRow exposure =
          byLink.get(dose.get(dose.get("ECLNKID").isEmpty() ? "ECLNKGRP" : "ECLNKID"));
      if (exposure == null) {
        exposure = covering(dose.get("ECSTDTC"), byTreatment.get(dose.get("ECTRT")));
      }
      Resource whole = exposure == null ? null : made.get(exposure);
      if (whole != null && made.get(dose) instanceof MedicationAdministration part) {
        record.edit(part, own -> own.addPartOf(Fhir.reference(whole)));
      }
    }
  }

  private static List<SourceRow> given(
      Map<Domain, List<SourceRow>> rows, String name, Map<SourceRow, Resource> made) {
    return rows.entrySet().stream()
        .filter(domain -> domain.getKey().name().equals(name))
        .flatMap(domain -> domain.getValue().stream())
        .filter(
            row ->
                made.get(row) instanceof MedicationAdministration dose
                    && dose.getStatus()
                        != MedicationAdministration.MedicationAdministrationStatus.NOTDONE)
        .toList();
  }

  private static @Nullable SourceRow covering(
      String start, @Nullable NavigableMap<String, SourceRow> byStart) {
    Map.Entry<String, SourceRow> latest =
        byStart == null || start.length() < DAY_LENGTH ? null : byStart.floorEntry(start);
    if (latest == null) {
      return null;
    }
    String end =
        latest.getValue().get("EXENDTC").isEmpty()
            ? latest.getKey()
            : latest.getValue().get("EXENDTC");
    return start.substring(0, DAY_LENGTH).compareTo(end) <= 0 ? latest.getValue() : null;
  }
}
