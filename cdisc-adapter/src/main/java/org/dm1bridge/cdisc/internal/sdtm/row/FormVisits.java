package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Finds the visit at which a form was filled in, for a field map's rows whose table reads none. */
final class FormVisits {
  private final SubjectRecord record;
  private @Nullable Map<String, String> byEvent;

  FormVisits(SubjectRecord record) {
    this.record = record;
  }

  /** The reference to the visit's Encounter, or "". Not every resource has an element for one. */
  String referenceFor(Resource resource) {
    if (resource instanceof Condition condition && condition.hasEncounter()) {
      return Objects.requireNonNullElse(condition.getEncounter().getReference(), "");
    }
    if (byEvent == null) {
      byEvent = new HashMap<>();
      for (Encounter visit : record.all(Encounter.class)) {
        RowOrigin origin = RowOrigin.of(visit);
        if (origin != null
            && origin.table().equals(RowOrigin.EVENTS)
            && !origin.event().isEmpty()) {
          byEvent.put(origin.event(), Fhir.key(visit));
        }
      }
    }
    RowOrigin origin = RowOrigin.of(resource);
    return origin == null ? "" : byEvent.getOrDefault(origin.event(), "");
  }
}
