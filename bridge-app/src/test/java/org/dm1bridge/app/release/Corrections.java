package org.dm1bridge.app.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dm1bridge.testing.Output;

/**
 * The columns whose values differ from those of 1.0.0 on purpose, as corrections.csv lists them.
 */
final class Corrections {
  /** They describe the datasets, and have tests of their own. */
  private static final List<String> DOCUMENTS = List.of("define", "acrf.", "csdrg.", "odm.xml");

  private Corrections() {}

  static List<Map<String, String>> rows() {
    return new Output(Release.file("")).rows("corrections.csv");
  }

  /** The corrected columns of one stored result, each as its dataset, a space and its name. */
  static SortedSet<String> of(String result) {
    SortedSet<String> columns = new TreeSet<>();
    for (Map<String, String> row : rows()) {
      if (words(row, "results").contains(result)) {
        words(row, "variables").forEach(name -> columns.add(row.get("dataset") + " " + name));
      }
    }
    return columns;
  }

  private static List<String> words(Map<String, String> row, String header) {
    return List.of(row.getOrDefault(header, "").split(" ", -1));
  }

  /** Asserts that exactly the listed columns differ, and shows the cells of any other that does. */
  static void assertColumns(String result, Map<String, ?> before, Map<String, ?> after) {
    Set<String> corrected = of(result);
    List<String> differing =
        Stream.concat(before.keySet().stream(), after.keySet().stream())
            .distinct()
            .filter(column -> !Objects.equals(before.get(column), after.get(column)))
            .toList();
    for (String column : differing) {
      if (!corrected.contains(column)) {
        assertThat((Object) after.get(column))
            .as("%s, of the differing %s", column, differing)
            .isEqualTo(before.get(column));
      }
    }
    assertThat(differing).containsExactlyInAnyOrderElementsOf(corrected);
  }

  /** Asserts that each file without a correction has the bytes that it had. */
  static void assertFiles(String result, Map<String, String> before, Output after) {
    assertThat(uncorrected(result, Release.checksums(after)))
        .containsExactlyInAnyOrderEntriesOf(uncorrected(result, before));
    assertThat(after.data().keySet())
        .containsAll(before.keySet().stream().filter(Corrections::isDocument).toList());
  }

  private static Map<String, String> uncorrected(String result, Map<String, String> checksums) {
    Map<String, String> kept = new TreeMap<>(checksums);
    kept.keySet().removeIf(Corrections::isDocument);
    for (String column : of(result)) {
      String dataset = column.substring(0, column.indexOf(' ')).toLowerCase(Locale.ROOT);
      kept.keySet().removeIf(file -> file.startsWith(dataset + "."));
    }
    return kept;
  }

  private static boolean isDocument(String file) {
    return DOCUMENTS.stream().anyMatch(file::startsWith);
  }

  /** A stored package as it was before a run wrote over it. */
  record Stored(String result, Map<String, String> files, DatasetCells cells) {
    Stored(String result, Output folder) throws IOException {
      this(result, Release.checksums(folder), new DatasetCells(folder));
    }

    void assertSameAs(Output again) throws IOException {
      assertColumns(result, cells.columns(), new DatasetCells(again).columns());
      assertFiles(result, files, again);
    }
  }
}
