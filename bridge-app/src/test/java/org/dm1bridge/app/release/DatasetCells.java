package org.dm1bridge.app.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dm1bridge.cdisc.DatasetFile;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.testing.Output;

/**
 * The filled cells of a package by column, such as {@code MH MHSEV}. Each cell has its row's key,
 * so that a changed column shows in no other. In SUPP-- a column is a QNAM.
 */
final class DatasetCells {
  /** The column that holds the order of a dataset's rows. */
  private static final String ORDER = "(order)";

  private final SortedMap<String, List<String>> columns = new TreeMap<>();
  private final Set<String> diagnoses = new HashSet<>();

  /** Reads a folder's datasets, but for the second row of a condition, which 1.0.0 did not have. */
  DatasetCells(Output output) throws IOException {
    // MH sorts before SUPPMH.
    for (String name : output.data().keySet()) {
      if (isDataset(name)) {
        read(output.folder().resolve(name));
      }
    }
  }

  static boolean isDataset(String file) {
    return file.endsWith(".xpt") || file.endsWith(".csv");
  }

  private void read(Path path) throws IOException {
    DatasetFile file = new DatasetFile(InputFile.of(path));
    List<String> names = List.copyOf(file.labels().keySet());
    Map<String, String> labels = file.labels();
    Map<String, Integer> repeats = new HashMap<>();
    file.read(
        cells -> {
          Map<String, String> row = new LinkedHashMap<>();
          for (int i = 0; i < names.size(); i++) {
            if (!cells.get(i).isEmpty()) {
              row.put(names.get(i), cells.get(i));
            }
          }
          String person =
              row.getOrDefault("USUBJID", row.getOrDefault("APID", row.getOrDefault("SUBJID", "")));
          String key = person + "/" + row.getOrDefault(file.sequenceVariable(), "");
          if ("DIAGNOSIS".equals(row.get("MHEVDTYP")) && row.containsKey("MHGRPID")) {
            diagnoses.add(key);
          } else if (!file.isSupplemental()) {
            String unique = key + "/" + repeats.merge(key, 1, Integer::sum);
            add(file.name(), ORDER, unique);
            row.forEach(
                (name, text) ->
                    add(file.name(), name, unique + " " + labels.get(name) + ": " + text));
          } else if (!file.name().equals("SUPPMH") || !diagnoses.contains(key)) {
            add(file.name(), row.getOrDefault("QNAM", ""), row.toString());
          }
          return true;
        });
  }

  private void add(String dataset, String column, String cell) {
    columns.computeIfAbsent(dataset + " " + column, first -> new ArrayList<>()).add(cell);
  }

  SortedMap<String, List<String>> columns() {
    return columns;
  }

  /** The SHA-256 of each column. */
  SortedMap<String, String> checksums() {
    SortedMap<String, String> sums = new TreeMap<>();
    columns.forEach(
        (name, cells) ->
            sums.put(
                name, Hashing.sha256().hashString(String.join("\n", cells), UTF_8).toString()));
    return sums;
  }
}
