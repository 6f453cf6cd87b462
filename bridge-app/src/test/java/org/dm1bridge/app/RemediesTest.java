package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.testing.FindingCatalogue;
import org.dm1bridge.testing.FindingCatalogue.Entry;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;

/** Holds remedies.csv against the catalogue, the source and the manual of the study file. */
class RemediesTest {
  /** The words by which the catalogue sends someone to a setting that a page can hold. */
  private static final Pattern SETTING =
      Pattern.compile(
          "study\\.yaml|study file|bridge map|--(dictionary|encoding|date-order|fields)");

  /** These only tell what a setting did, or what the user could choose instead. */
  private static final Set<String> NO_ADVICE = Set.of("consent-withdrawn");

  private static final List<Map<String, String>> ROWS =
      new Output(Needs.project("bridge-core/src/main/resources/org/dm1bridge/core"))
          .rows("remedies.csv");

  private static String cell(Map<String, String> row, String header) {
    return row.getOrDefault(header, "");
  }

  @Test
  void everyRowIsOfAFindingThatTheCatalogueLists() {
    assertThat(ROWS).hasSizeGreaterThan(80);
    for (Map<String, String> row : ROWS) {
      String code = cell(row, "code");
      boolean note = FindingCatalogue.lists(code, "info");
      assertThat(
              code.equals("CORE-*")
                  || note
                  || FindingCatalogue.lists(code, "warning")
                  || FindingCatalogue.lists(code, "error"))
          .as(code)
          .isTrue();
      assertThat(note || !cell(row, "scope").equals("fhir")).as("%s becomes a note", code).isTrue();
      assertThat(cell(row, "wording") + cell(row, "heading"))
          .doesNotContain("FHIR", "profile", ".yaml");
    }
  }

  @Test
  void everyFindingThatASettingMendsNamesIt() {
    Set<String> linked =
        ROWS.stream()
            .filter(
                row -> !cell(row, "setting").isEmpty() || cell(row, "page").equals("dictionary"))
            .map(row -> cell(row, "code"))
            .collect(Collectors.toSet());
    assertThat(FindingCatalogue.entries())
        .filteredOn(entry -> !entry.severities().equals(List.of("refusal")))
        .filteredOn(entry -> SETTING.matcher(entry.remedy()).find())
        .extracting(Entry::code)
        .hasSizeGreaterThan(25)
        .filteredOn(code -> !code.startsWith("CORE-") && !NO_ADVICE.contains(code))
        .isSubsetOf(linked);
  }

  @Test
  void everyAnchorOnTheStudysPagesIsAKeyOfTheStudyFile() throws IOException {
    String manual = Files.readString(Needs.project("docs/study-file.md"));
    assertThat(ROWS)
        .filteredOn(row -> Set.of("study", "coding").contains(cell(row, "page")))
        .isNotEmpty()
        .allSatisfy(
            row -> {
              assertThat(manual).containsPattern("[`{]" + cell(row, "anchor") + "[`:]");
              assertThat(cell(row, "setting")).contains("study.yaml", cell(row, "anchor"));
            });
  }

  @Test
  void theWordsThatARowLooksForAreInSomeMessage() throws IOException {
    String product = FindingCatalogueTest.read(path -> true);
    assertThat(ROWS)
        .extracting(row -> cell(row, "says"))
        .filteredOn(words -> !product.contains(words))
        .isEmpty();
  }
}
