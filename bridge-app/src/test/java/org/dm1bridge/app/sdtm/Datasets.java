package org.dm1bridge.app.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;

/** SDTM output in CSV, and input written out for one test. */
record Datasets(Output output) {
  static Datasets of(Path input, Path out, Object... options) {
    return new Datasets(
        Cli.convert(
            input,
            "sdtm",
            out,
            Stream.concat(Stream.of("--format", "csv"), Arrays.stream(options)).toArray()));
  }

  /** Converts input that may well be faulty. */
  static Datasets despiteErrors(Path input, Path out, Object... options) {
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of("convert", input, "--to", "sdtm", "--format", "csv", "--out", out),
                    Arrays.stream(options))
                .toArray());
    assertThat(run.status()).as(run.err()).isLessThan(2);
    return new Datasets(new Output(out));
  }

  /** Writes files, given as names and texts in turns, and returns their folder. */
  static Path folder(Path folder, String... files) throws IOException {
    for (int i = 0; i < files.length; i += 2) {
      Path file = folder.resolve(files[i]);
      Files.createDirectories(Objects.requireNonNull(file.getParent()));
      Files.writeString(file, files[i + 1]);
    }
    return folder;
  }

  /** A dataset's rows, or none if it was not written. */
  List<Map<String, String>> rows(String dataset) {
    return Files.exists(output.folder().resolve(dataset + ".csv"))
        ? output.rows(dataset + ".csv")
        : List.of();
  }

  /** Each row as these of its variables, between bars. */
  List<String> view(String dataset, String variables) {
    return rows(dataset).stream()
        .map(
            row ->
                Arrays.stream(variables.split(" ", -1))
                    .map(name -> row.getOrDefault(name, "").strip())
                    .collect(Collectors.joining("|")))
        .toList();
  }

  /** The files that hold datasets. */
  Map<String, String> files() {
    Map<String, String> files = new TreeMap<>(output.data());
    files.keySet().removeIf(name -> !name.endsWith(".csv") && !name.endsWith(".xpt"));
    return files;
  }

  List<String> quoted(String code) {
    return output.findings(code).stream().map(finding -> finding.path("value").asText()).toList();
  }
}
