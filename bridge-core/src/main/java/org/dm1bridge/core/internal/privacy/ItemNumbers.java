package org.dm1bridge.core.internal.privacy;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  /** What comes before a serial or lot number in the UDIs of GS1, HIBCC and ICCBBA. */
  private static final Pattern NUMBER_IN_CARRIER =
      Pattern.compile(
          "(?:[({](?:10|21|250)[)}] ?|(?:^01\\d{14}|\\x1d)(?:1[1-7]\\d{6}){0,3}(?:10|21)|/S|=,|&,1)"
              + "([\\p{Alnum}-]++)");

  private static final Pattern WORD = Pattern.compile("\\p{Alnum}++");

  private ItemNumbers() {}

  static void learn(Resource resource, KnownIdentifiers known) {
    if (resource instanceof Device device) {
      add(device.getSerialNumber(), known);
      add(device.getLotNumber(), known);
      add(device.getDistinctIdentifier(), known);
      for (Device.DeviceUdiCarrierComponent udi : device.getUdiCarrier()) {
        add(udi.getDeviceIdentifier(), known);
        learnCarrier(udi.getCarrierHRF(), device, known);
        if (udi.getCarrierAIDC() != null) {
          learnCarrier(
              new String(udi.getCarrierAIDC(), StandardCharsets.ISO_8859_1), device, known);
        }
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

  /**
   * Not every carrier can be taken apart, so a word of the device's name that is in it counts too.
   */
  private static void learnCarrier(
      @Nullable String carrier, Device device, KnownIdentifiers known) {
    if (carrier == null) {
      return;
    }
    add(carrier, known);
    for (Matcher part = NUMBER_IN_CARRIER.matcher(carrier); part.find(); ) {
      add(part.group(1), known);
    }
    String capitals = carrier.toUpperCase(Locale.ROOT);
    Stream.concat(
            device.getDeviceName().stream().map(Device.DeviceDeviceNameComponent::getName),
            Stream.of(device.getModelNumber(), device.getType().getText()))
        .filter(Objects::nonNull)
        .flatMap(text -> WORD.matcher(text).results())
        .filter(word -> capitals.contains(word.group().toUpperCase(Locale.ROOT)))
        .forEach(word -> add(word.group(), known));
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
