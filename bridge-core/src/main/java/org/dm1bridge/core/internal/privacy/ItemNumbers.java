package org.dm1bridge.core.internal.privacy;

import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.KnownIdentifiers;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Immunization;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Specimen;
import org.jspecify.annotations.Nullable;

/**
 * Learns the serial, lot and accession numbers of a subject's devices, vaccines, specimens and
 * reports, so that a text which repeats one is withheld too.
 */
final class ItemNumbers {
  /** A shorter number may equal a dose or a result by chance. */
  private static final int SHORTEST = 5;

  private ItemNumbers() {}

  static void learn(Resource resource, KnownIdentifiers known) {
    if (resource instanceof Device device) {
      add(device.getSerialNumber(), known);
      add(device.getLotNumber(), known);
      add(device.getDistinctIdentifier(), known);
      for (Device.DeviceUdiCarrierComponent udi : device.getUdiCarrier()) {
        add(udi.getDeviceIdentifier(), known);
        add(udi.getCarrierHRF(), known);
      }
      add(device.getIdentifier().stream(), known);
    } else if (resource instanceof Immunization vaccination) {
      add(vaccination.getLotNumber(), known);
    } else if (resource instanceof DiagnosticReport report) {
      add(report.getIdentifier().stream(), known);
    } else if (resource instanceof Specimen specimen) {
      add(specimen.getIdentifier().stream(), known);
      add(Stream.of(specimen.getAccessionIdentifier()), known);
    }
  }

  private static void add(Stream<Identifier> identifiers, KnownIdentifiers known) {
    identifiers
        .filter(identifier -> !String.valueOf(identifier.getSystem()).startsWith(Fhir.BASE))
        .forEach(identifier -> add(identifier.getValue(), known));
  }

  /** A value without a digit is a word, such as "unknown". */
  private static void add(@Nullable String number, KnownIdentifiers known) {
    if (number != null
        && number.length() >= SHORTEST
        && number.chars().anyMatch(Character::isDigit)) {
      known.add(number);
    }
  }
}
