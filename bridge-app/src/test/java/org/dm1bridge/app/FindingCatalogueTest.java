package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.testing.FindingCatalogue;
import org.dm1bridge.testing.FindingCatalogue.Entry;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;

/** Holds the catalogue against the product's source, and generates docs/findings.md from it. */
class FindingCatalogueTest {
  private static final String INTRODUCTION =
      """
      # Findings and refusals

      Every finding in a [report](report.md) has a code. So has every refusal, which ends a command with exit status 2 and the line
      `Code: ...`. A code keeps its meaning in later releases. Its message, which says more about the case at hand, may change.

      This page is generated from `bridge-core/src/main/resources/org/dm1bridge/core/findings.csv`:
      `mvn verify -Dreference.update` writes it again.
      """;

  /** A call that makes a finding or a refusal, with the code as its first text. */
  private static final Pattern MADE =
      Pattern.compile(
          "(?:Finding\\.(error|warning|info)|new (?:BridgeException|Refusal|InvalidValueException))"
              + "\\(\\s*(?:HttpStatus\\.\\w+,\\s*)?\"([\\w-]+)\"\\s*,");

  static String read(Predicate<String> path) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String folder :
        List.of(
            "bridge-core/src/main/java",
            "redcap-adapter/src/main/java",
            "cdisc-adapter/src/main/java",
            "bridge-sync/src/main/java",
            "bridge-app/src/main/java",
            "mappings/fhir",
            "mappings/protocol")) {
      try (Stream<Path> files = Files.walk(Needs.project(folder))) {
        for (Path file :
            files.filter(Files::isRegularFile).filter(one -> path.test(one.toString())).toList()) {
          text.append(Files.readString(file));
        }
      }
    }
    return text.toString();
  }

  @Test
  void everyCodeInTheSourceIsListedWithItsSeverity() throws IOException {
    Set<String> made = new TreeSet<>();
    MADE.matcher(read(path -> path.endsWith(".java")))
        .results()
        .forEach(
            call -> {
              // An invalid value is an error where it is rejected, and a warning where it is kept.
              boolean kept = FindingCatalogue.lists(call.group(2), "warning");
              String implied =
                  !call.group().contains("InvalidValue") ? "refusal" : kept ? "warning" : "error";
              made.add(call.group(2) + " " + (call.group(1) != null ? call.group(1) : implied));
            });
    new Output(Needs.project("mappings/fhir"))
        .rows("rules.csv")
        .forEach(rule -> made.add(rule.get("code") + " " + rule.get("severity")));
    assertThat(made).hasSizeGreaterThan(150);
    assertThat(made)
        .filteredOn(use -> !FindingCatalogue.lists(use.split(" ", 2)[0], use.split(" ", 2)[1]))
        .isEmpty();
  }

  @Test
  void everyEntryIsInUseAndExplained() throws IOException {
    String launcher = Files.readString(Needs.project("bridge"));
    String product = read(path -> true);
    List<Entry> entries = FindingCatalogue.entries();
    assertThat(entries)
        .extracting(Entry::code)
        .doesNotHaveDuplicates()
        .isSorted()
        .filteredOn(
            code ->
                !product.contains('"' + code + '"')
                    && !product.contains("," + code + ",")
                    && !launcher.contains("Code: " + code))
        .isEmpty();
    assertThat(entries)
        .allSatisfy(
            entry -> {
              assertThat(entry.severities())
                  .isNotEmpty()
                  .isSubsetOf("error", "warning", "info", "refusal");
              assertThat(List.of(entry.meaning(), entry.remedy()))
                  .allMatch(text -> text.endsWith("."));
            });
  }

  @Test
  void thePageIsCurrent() throws IOException {
    StringBuilder page = new StringBuilder(INTRODUCTION);
    page.append("\n## Findings\n\n| code | severity | meaning | remedy |\n|---|---|---|---|\n");
    for (Entry entry : FindingCatalogue.entries()) {
      String severities =
          entry.severities().stream()
              .filter(one -> !one.equals("refusal"))
              .collect(Collectors.joining(", "));
      if (!severities.isEmpty()) {
        page.append(line("`" + entry.code() + "`", severities, entry.meaning(), entry.remedy()));
      }
    }
    page.append("\n## Refusals\n\n| code | meaning | remedy |\n|---|---|---|\n");
    FindingCatalogue.entries().stream()
        .filter(entry -> entry.severities().contains("refusal"))
        .forEach(
            entry -> page.append(line("`" + entry.code() + "`", entry.meaning(), entry.remedy())));
    page.append(
        """

        ## SDTM rules

        These codes are the rules of `mappings/cdisc/standard/rules.csv`, numbered as CDISC's are. To mend one, correct the value in
        the source, or the mapping table that fills it. [CDISC files](cdisc-files.md) says which are errors.

        | code | variable | rule |
        |---|---|---|
        """);
    for (Map<String, String> rule : FindingCatalogue.sdtmRules()) {
      page.append(line("`" + rule.get("rule") + "`", rule.get("variable"), rule.get("message")));
    }
    Path file = Needs.project("docs/findings.md");
    if (System.getProperty("reference.update") != null) {
      Files.writeString(file, page);
    }
    assertThat(Files.readString(file))
        .as("Run mvn verify -Dreference.update")
        .isEqualTo(page.toString());
  }

  private static String line(String... cells) {
    return Stream.of(cells)
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
