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

/** Follows the two guides to mapping a form as they are written. */
class WalkThroughTest {
  private static final Pattern STEP =
      Pattern.compile(
          "(?s)`(clinic[^`\\n]+)`\\n\\n```\\w+\\n(.*?)```|```sh\\n\\./bridge ([^\\n]+)");

  @TempDir Path folder;

  @Test
  void theFieldMapEndsInTheRowsThatItShows() throws IOException {
    String page = follow("docs/custom-form.md");

    assertCellsIn("clinic-back");
    assertThat(rows("TEST", "VS", "LB", "FT")).hasSize(6).isEqualTo(rowsShown(page));
    Output sdtm = new Output(folder.resolve("clinic-sdtm"));
    assertThat(sdtm.rows("dm.csv")).extracting(row -> row.get("SEX")).containsExactly("F", "M");
    assertThat(sdtm.rows("mh.csv")).extracting(row -> row.get("MHOCCUR")).containsExactly("Y", "N");
  }

  @Test
  void theTableEndsInTheRowsThatItShows() throws IOException {
    String page = follow("docs/custom-table.md");
    Cli.convert(
        folder.resolve("clinic"),
        "redcap",
        folder.resolve("back"),
        "--mappings",
        folder.resolve("clinic-mappings"));

    assertCellsIn("back");
    assertThat(rows("TESTCD", "VS", "FT")).hasSize(4).isEqualTo(rowsShown(page));
  }

  /** Saves the page's files and runs its commands, and returns its text. */
  private String follow(String guide) throws IOException {
    String page = Files.readString(Needs.project(guide));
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
    return page;
  }

  private void assertCellsIn(String back) throws IOException {
    assertThat(ExportCells.of(folder.resolve(back).resolve("records.csv")))
        .isEqualTo(ExportCells.of(folder.resolve("clinic/records.csv")));
  }

  private static List<String> rowsShown(String page) {
    return page.lines().filter(line -> line.contains("| CLINIC-")).toList();
  }

  private List<String> rows(String test, String... domains) {
    Output sdtm = new Output(folder.resolve("clinic-sdtm"));
    return Stream.of(domains)
        .flatMap(
            domain ->
                sdtm.rows(domain.toLowerCase(Locale.ROOT) + ".csv").stream()
                    .map(
                        row ->
                            Stream.of(test, "ORRES", "ORRESU", "DTC")
                                .map(name -> row.get(domain + name))
                                .collect(
                                    Collectors.joining(
                                        " | ",
                                        "| " + domain + " | " + row.get("USUBJID") + " | ",
                                        " |"))))
        .toList();
  }
}
