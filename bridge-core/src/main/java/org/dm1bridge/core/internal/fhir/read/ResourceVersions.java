package org.dm1bridge.core.internal.fhir.read;

import java.time.ZoneOffset;
import java.util.List;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.hl7.fhir.r4.model.DateTimeType;

/** Finds the newest of the copies of a resource. */
final class ResourceVersions {
  private ResourceVersions() {}

  static boolean isStamped(RawResource raw) {
    return !raw.version().isEmpty() || !raw.lastUpdated().isEmpty();
  }

  /** Whether an id means the same resource in other files, and is not local to one bundle. */
  static boolean hasLastingId(RawResource raw) {
    if (raw.fullUrl().startsWith("urn:")) {
      return !raw.id().isEmpty() && raw.fullUrl().endsWith(":" + raw.id());
    }
    return !raw.id().isEmpty()
        && !(raw.type().equals("Patient") && raw.fullUrl().isEmpty() && raw.version().isEmpty());
  }

  /** By version number, else by time stamp. Zero where neither tells. */
  static int compare(RawResource a, RawResource b) {
    if (isNumber(a.version()) && isNumber(b.version())) {
      return NaturalOrder.compare(a.version(), b.version());
    }
    DateTimeType first = Times.parse(a.lastUpdated(), ZoneOffset.UTC);
    DateTimeType second = Times.parse(b.lastUpdated(), ZoneOffset.UTC);
    return first == null || second == null
        ? 0
        : first.getValue().toInstant().compareTo(second.getValue().toInstant());
  }

  private static boolean isNumber(String text) {
    return !text.isEmpty() && text.chars().allMatch(Character::isDigit);
  }

  /** Of copies in the input's order, the newest, or the last where nothing tells. */
  static RawResource newest(List<RawResource> copies) {
    return copies.size() == 1
        ? copies.get(0)
        : copies.stream()
            .reduce((kept, next) -> compare(kept, next) > 0 ? kept : next)
            .orElseThrow();
  }
}
