package org.dm1bridge.core.internal.fhir.read;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.HeaderCollector;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.NameIndex;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** Tells STU3 and R5 from R4, by the elements of fhir/other-releases.csv. */
final class ReleaseDetector {
  private record Marker(String release, HeaderCollector.@Nullable Shape shape) {}

  private static final class Count {
    final NameIndex<Marker> markers;
    int all;
    int marked;
    String example = "";

    Count(Map<String, Marker> markers) {
      this.markers = new NameIndex<>(markers);
    }
  }

  private final NameIndex<Count> counts;
  private final List<Count> inOrder;

  ReleaseDetector(MappingFiles files) {
    Map<String, Map<String, Marker>> markers = new HashMap<>();
    for (TableRow row : files.rows("fhir/other-releases.csv")) {
      HeaderCollector.Shape shape =
          row.get("shape").isEmpty()
              ? null
              : Names.choose(
                  "shape",
                  row.get("shape"),
                  List.of(HeaderCollector.Shape.values()),
                  one -> one.name().toLowerCase(Locale.ROOT));
      for (String element : row.get("elements").split("\\s+", -1)) {
        markers
            .computeIfAbsent(row.get("resource"), type -> new HashMap<>())
            .putIfAbsent(element, new Marker(row.get("release"), shape));
      }
    }
    Map<String, Count> byType = new TreeMap<>();
    markers.forEach((type, ofType) -> byType.put(type, new Count(ofType)));
    counts = new NameIndex<>(byType);
    inOrder = List.copyOf(byType.values());
  }

  /** The other release that a resource is plainly in, or null. */
  @Nullable String of(RawResource entry, FhirFiles.Outline outline) {
    Count count = counts.get(entry.type());
    if (count == null) {
      return null;
    }
    count.all++;
    NameIndex<Marker> ofType = count.markers;
    for (int i = 0; i < outline.elements().size(); i++) {
      Marker marker = ofType.get(outline.elements().get(i));
      if (marker != null && (marker.shape() == null || marker.shape() == outline.shapes().get(i))) {
        if (count.marked++ == 0) {
          count.example =
              entry.file()
                  + ":"
                  + entry.line()
                  + ": this is FHIR "
                  + marker.release()
                  + ", as its "
                  + entry.type()
                  + "."
                  + outline.elements().get(i)
                  + " shows.";
        }
        return marker.release();
      }
    }
    return null;
  }

  /**
   * Ends a file. A stray resource costs only itself.
   *
   * @throws BridgeException if most resources of a type were in another release
   */
  void endFile() {
    for (Count count : inOrder) {
      if (count.marked * 2 > count.all) {
        throw new BridgeException(
            count.example + " DM1 Bridge reads FHIR R4. Export the data as R4.");
      }
      count.all = 0;
      count.marked = 0;
    }
  }
}
