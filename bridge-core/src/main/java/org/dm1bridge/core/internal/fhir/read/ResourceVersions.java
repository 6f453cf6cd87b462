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

  static boolean isStamped(RawResource entry) {
    return !entry.version().isEmpty() || !entry.lastUpdated().isEmpty();
  }

  /**
   * Whether an id surely means the same thing in another file, and is not one bundle's own
   * numbering.
   */
  static boolean hasLastingId(RawResource entry) {
    if (entry.fullUrl().startsWith("urn:")) {
      return !entry.id().isEmpty() && entry.fullUrl().endsWith(":" + entry.id());
    }
    return !entry.id().isEmpty()
        && !(entry.type().equals("Patient")
            && entry.fullUrl().isEmpty()
            && entry.version().isEmpty());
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
