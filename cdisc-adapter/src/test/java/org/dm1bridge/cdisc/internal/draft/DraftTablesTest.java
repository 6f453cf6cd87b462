package org.dm1bridge.cdisc.internal.draft;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;

/** Holds the draft's tables against CDISC's standards and against each other. */
class DraftTablesTest {
  private static final MappingFiles FILES = new MappingFiles(null);

  private static List<TableRow> rows(String... tables) {
    return Stream.of(tables).flatMap(table -> DraftTables.rows(FILES, table).stream()).toList();
  }

  @Test
  void everyTestCodeIsCdiscs() throws IOException {
    Set<String> published = new HashSet<>();
    for (String line : Files.readAllLines(Needs.shared("data/cdisc/sdtm-ct.csv"))) {
      String[] cells = line.split(",", 6);
      published.add(cells[1] + " " + cells[4]);
    }
    List<String> codes = new ArrayList<>();
    for (TableRow row : rows("tests", "test-synonyms")) {
      Stream.of(row.get("testcd"), row.get("percent"))
          .filter(code -> !code.isEmpty())
          .forEach(code -> codes.add(codelistOf(row.get("domain"), code) + " " + code));
    }
    rows("pathogens").forEach(row -> codes.add("MBTESTCD " + row.get("testcd")));
    assertThat(codes)
        .hasSizeGreaterThan(1000)
        .filteredOn(code -> !published.contains(code))
        .isEmpty();
  }

  private static String codelistOf(String domain, String code) {
    return domain.equals("FT")
        ? code.substring(0, code.length() - 2) + "TC"
        : Map.of("DD", "DTHDXCD", "MK", "MUSCTSCD").getOrDefault(domain, domain + "TESTCD");
  }

  @Test
  void everyVariableIsSdtms() {
    List<Variable> variables = new ArrayList<>();
    for (TableRow row : rows("variables", "companions", "codes", "ontologies", "cdash")) {
      String target = row.get("target") + row.get("variable");
      if (target.contains(".")) {
        variables.add((Variable) FieldTarget.parse(target).get(0));
      } else if (target.matches("[-A-Z]+")) {
        DraftTables.words(row, "in")
            .forEach(domain -> variables.add(new Topic(domain, "").variable(target)));
      }
    }
    assertThat(variables)
        .hasSizeGreaterThan(200)
        .filteredOn(variable -> Sdtmig.variable(variable.domain(), variable.name()) == null)
        .isEmpty();
  }

  @Test
  void everyTermIsInItsCodelist() {
    assertThat(rows("choices"))
        .filteredOn(row -> Codelists.ids().contains(row.get("list")))
        .hasSizeGreaterThan(50)
        .filteredOn(row -> Codelists.get(row.get("list")).term(row.get("term")) == null)
        .extracting(row -> row.get("term"))
        .isEmpty();
  }

  /** "AT 3" would lose its first word as a preposition, and then match every third item. */
  @Test
  void noNameIsOnlyANumber() {
    Lexicon lexicon = Lexicon.of(FILES);
    assertThat(rows("tests", "topics"))
        .flatMap(row -> DraftTables.phrases(row, "names"))
        .filteredOn(name -> lexicon.keyOf(name).matches("[\\d ]*"))
        .isEmpty();
  }

  @Test
  void everyCueOfARuleHasWords() {
    Set<String> cues =
        rows("words").stream().map(row -> row.get("cue")).collect(Collectors.toSet());
    assertThat(rows("variables", "companions", "cdash", "frames", "pathogens"))
        .flatMap(
            row ->
                List.of(
                    String.join(" ", row.get("needs"), row.get("allows"), row.get("cues"))
                        .split("[ |]", -1)))
        .filteredOn(cue -> !cue.isEmpty() && !cues.contains(cue))
        .isEmpty();
  }
}
