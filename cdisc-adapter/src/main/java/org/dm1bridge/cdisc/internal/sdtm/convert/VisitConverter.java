package org.dm1bridge.cdisc.internal.sdtm.convert;

import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A reference to a visit. It is read as the reference, which the derivation of visits numbers, and
 * written from a VISITNUM that SV has once.
 */
final class VisitConverter implements SdtmConverter {
  @Override
  public @Nullable Base write(String text, Context context) {
    String id = context.record().idFor(new RowOrigin("SV", "", text, "Encounter"));
    Resource visit = context.record().resolve("Encounter/" + id);
    return visit == null ? null : Fhir.reference(visit);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return element instanceof Reference reference
        ? Text.of(reference.getReference(), reference)
        : null;
  }
}
