package org.dm1bridge.core.internal.fhir.read;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles.Shape;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.NameIndex;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** Tells STU3 and R5 from R4, by the elements of fhir/other-releases.csv. */
final class ReleaseDetector {
  private record Marker(String release, @Nullable Shape shape) {}

  private static final class TypeCount {
    final NameIndex<Marker> markers;
    int all;
    int marked;
    int allInInput;
    int markedInInput;
    String example = "";

    TypeCount(Map<String, Marker> markers) {
      this.markers = new NameIndex<>(markers);
    }
  }

  private final NameIndex<TypeCount> counts;
  private final List<TypeCount> inOrder;

  ReleaseDetector(MappingFiles files) {
    Map<String, Map<String, Marker>> markers = new HashMap<>();
    for (TableRow row : files.rows("fhir/other-releases.csv")) {
      String word = row.get("shape");
      Shape shape =
          word.isEmpty()
              ? null
              : Names.choose("shape", word, List.of(Shape.values()), ReleaseDetector::wordFor);
      for (String element : row.get("elements").split("\\s+", -1)) {
        markers
            .computeIfAbsent(row.get("resource"), type -> new HashMap<>())
            .putIfAbsent(element, new Marker(row.get("release"), shape));
      }
    }
    Map<String, TypeCount> byType = new TreeMap<>();
    markers.forEach((type, ofType) -> byType.put(type, new TypeCount(ofType)));
    counts = new NameIndex<>(byType);
    inOrder = List.copyOf(byType.values());
  }

  private static String wordFor(Shape shape) {
    return shape.name().toLowerCase(Locale.ROOT);
  }

  /** The other release that a resource is plainly in, or null. */
  @Nullable String of(RawResource raw, FhirFiles.Outline outline) {
    TypeCount count = counts.get(raw.type());
    if (count == null) {
      return null;
    }
    count.all++;

    for (int i = 0; i < outline.elements().size(); i++) {
      String element = outline.elements().get(i);
      Marker marker = count.markers.get(element);
      if (marker != null && (marker.shape() == null || marker.shape() == outline.shapes().get(i))) {
        if (count.marked++ == 0) {
          count.example =
              "%s: this is FHIR %s, as its %s.%s shows."
                  .formatted(raw.where(), marker.release(), raw.type(), element);
        }
        return marker.release();
      }
    }
    return null;
  }

  /**
   * Ends a file. A few resources in another release are rejected one by one. One alone says little
   * of its file, which may be a single patient's.
   *
   * @throws BridgeException if most resources of a type, and at least two, were in another release
   */
  void endFile() {
    for (TypeCount count : inOrder) {
      if (count.marked > 1 && count.marked * 2 > count.all) {
        throw refusal(count);
      }
      count.allInInput += count.all;
      count.markedInInput += count.marked;
      count.all = 0;
      count.marked = 0;
    }
  }

  /**
   * Ends the last file.
   *
   * @throws BridgeException if most of the input's resources of a type were in another release
   */
  void endInput() {
    endFile();
    for (TypeCount count : inOrder) {
      if (count.markedInInput * 2 > count.allInInput) {
        throw refusal(count);
      }
    }
  }

  private static BridgeException refusal(TypeCount count) {
    return new BridgeException(
        "other-fhir-release", count.example + " DM1 Bridge reads FHIR R4. Export the data as R4.");
  }
}
