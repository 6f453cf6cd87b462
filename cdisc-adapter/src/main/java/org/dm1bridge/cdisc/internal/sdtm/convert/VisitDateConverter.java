package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.ReferenceDate;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.jspecify.annotations.Nullable;

/** The day of a Condition's encounter, or else of the first that lists it as a diagnosis. */
final class VisitDateConverter implements SdtmConverter.Reading {
  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof Condition condition)) {
      return null;
    }
    String own = condition.hasEncounter() ? condition.getEncounter().getReference() : null;
    String key = Fhir.key(condition);
    List<Encounter> visits =
        ReferenceDate.encountersHeld(context.record())
            .filter(visit -> own != null ? own.equals(Fhir.key(visit)) : lists(visit, key))
            .toList();
    return visits.stream()
        .map(visit -> dayOf(visit, context))
        .filter(Objects::nonNull)
        .min(Comparator.comparing(Text::text))
        .orElse(null);
  }

  private static boolean lists(Encounter visit, String condition) {
    return visit.hasDiagnosis()
        && visit.getDiagnosis().stream()
            .anyMatch(diagnosis -> condition.equals(diagnosis.getCondition().getReference()));
  }

  private static @Nullable Text dayOf(Encounter visit, Context context) {
    DateTimeType start = visit.getPeriod().getStartElement();
    DateTimeType time = start.hasValue() ? start : visit.getPeriod().getEndElement();
    return Text.of(Times.siteDate(time, context.zone()), time);
  }
}
