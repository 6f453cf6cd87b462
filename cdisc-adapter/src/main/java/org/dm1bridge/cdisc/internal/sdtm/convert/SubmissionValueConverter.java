package org.dm1bridge.cdisc.internal.sdtm.convert;

import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** A CDISC term for which FHIR has no code, as a coding of its own. */
final class SubmissionValueConverter implements SdtmConverter {
  private static final String SYSTEM = Fhir.BASE + "CodeSystem/sdtm-term";

  @Override
  public Base write(String text, Context context) {
    return new CodeableConcept(new Coding(SYSTEM, StringUtils.normalizeSpace(text), null));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return element instanceof Coding coding && SYSTEM.equals(coding.getSystem())
        ? Text.of(coding.getCode(), coding)
        : null;
  }

  @Override
  public boolean readsCodings() {
    return true;
  }
}
