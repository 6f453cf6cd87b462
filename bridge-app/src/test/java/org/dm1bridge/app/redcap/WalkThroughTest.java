package org.dm1bridge.app.redcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.ExportCells;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/custom-form.md as it is written. */
class WalkThroughTest {
  private static final Pattern STEP =
      Pattern.compile(
          "(?s)`(clinic[^`\\n]+)`\\n\\n```\\w+\\n(.*?)```|```sh\\n\\./bridge ([^\\n]+)");

  @Test
  void endsInTheRowsThatItShows(@TempDir Path folder) throws IOException {
    String page = Files.readString(Needs.project("docs/custom-form.md"));
    for (Matcher step = STEP.matcher(page); step.find(); ) {
      if (step.group(3) == null) {
        Files.createDirectories(folder.resolve(step.group(1)).getParent());
        Files.writeString(folder.resolve(step.group(1)), step.group(2));
      } else {
        Cli run =
            Cli.run(
                Arrays.stream(step.group(3).split(" "))
                    .map(word -> word.startsWith("clinic") ? folder.resolve(word) : word)
                    .toArray());
        assertThat(run.status()).as(run.out() + run.err()).isZero();
      }
    }
    Cli.convert(
        folder.resolve("clinic"),
        "redcap",
        folder.resolve("back"),
        "--mappings",
        folder.resolve("clinic-mappings"));
    assertThat(ExportCells.of(folder.resolve("back/records.csv")))
        .isEqualTo(ExportCells.of(folder.resolve("clinic/records.csv")));
    Output sdtm = new Output(folder.resolve("clinic-sdtm"));
    List<String> written =
        Stream.of("VS", "FT")
            .flatMap(
                domain ->
                    sdtm.rows(domain.toLowerCase(Locale.ROOT) + ".csv").stream()
                        .map(
                            row ->
                                Stream.of("TESTCD", "ORRES", "ORRESU", "DTC")
                                    .map(name -> row.get(domain + name))
                                    .collect(
                                        Collectors.joining(
                                            " | ",
                                            "| " + domain + " | " + row.get("USUBJID") + " | ",
                                            " |"))))
            .toList();
    assertThat(written)
        .hasSize(4)
        .isEqualTo(page.lines().filter(line -> line.contains("| CLINIC-")).toList());
  }
}
