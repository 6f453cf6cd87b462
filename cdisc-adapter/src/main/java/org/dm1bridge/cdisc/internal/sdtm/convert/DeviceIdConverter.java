package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;

/**
 * SPDEVID, for a Device or a reference to one. A device that has none gets one from its id in the
 * hub, which tells nothing of its serial number.
 */
final class DeviceIdConverter implements SdtmConverter {
  private static final String SYSTEM = Fhir.BASE + "sid/device";
  private static final int DIGITS = 12;

  @Override
  public Base write(String text, Context context) {
    return new Reference().setIdentifier(new Identifier().setSystem(SYSTEM).setValue(text));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (element instanceof Device device) {
      return Text.of(idOf(device), device.getIdElement());
    }
    if (!(element instanceof Reference reference)) {
      return null;
    }
    if (context.scope().resolve(reference) instanceof Device device) {
      return Text.of(idOf(device), reference);
    }
    return reference.hasIdentifier() && SYSTEM.equals(reference.getIdentifier().getSystem())
        ? Text.of(reference.getIdentifier().getValue(), reference)
        : null;
  }

  private static String idOf(Device device) {
    for (Identifier identifier : device.getIdentifier()) {
      if (SYSTEM.equals(identifier.getSystem()) && identifier.getValue() != null) {
        return identifier.getValue();
      }
    }
    String digits = StringUtils.right(device.getIdPart().replace("-", ""), DIGITS);
    return "DEV-" + digits.toUpperCase(Locale.ROOT);
  }
}
