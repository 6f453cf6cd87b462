package org.dm1bridge.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** SDTM output in CSV, and input written out for one test. */
public record Datasets(Output output) {
  private static final Pattern INTERNAL =
      Pattern.compile("\\[[^\\s\\[\\]:#]+[:#][^\\s\\[\\]]+\\]|dm1-bridge|dm1#");

  /** Writes files, given as names and texts in turns, and returns their folder. */
  public static Path folder(Path folder, String... files) throws IOException {
    for (int i = 0; i < files.length; i += 2) {
      Path file = folder.resolve(files[i]);
      Files.createDirectories(Objects.requireNonNull(file.getParent()));
      Files.writeString(file, files[i + 1]);
    }
    return folder;
  }

  /** A dataset's rows, or none if it was not written. */
  public List<Map<String, String>> rows(String dataset) {
    return Files.exists(output.folder().resolve(dataset + ".csv"))
        ? output.rows(dataset + ".csv")
        : List.of();
  }

  /** Each row as these of its variables, between bars. */
  public List<String> view(String dataset, String variables) {
    return rows(dataset).stream()
        .map(
            row ->
                Arrays.stream(variables.split(" ", -1))
                    .map(name -> row.getOrDefault(name, "").strip())
                    .collect(Collectors.joining("|")))
        .toList();
  }

  /** The cells that hold a code in brackets, or a URL or code system of the product's own. */
  public List<String> internalCodes() {
    return files().keySet().stream()
        .flatMap(file -> output.rows(file).stream())
        .flatMap(row -> row.values().stream())
        .filter(INTERNAL.asPredicate())
        .distinct()
        .toList();
  }

  /** The files that hold datasets. */
  public Map<String, String> files() {
    Map<String, String> files = new TreeMap<>(output.data());
    files.keySet().removeIf(name -> !name.endsWith(".csv") && !name.endsWith(".xpt"));
    return files;
  }
}
