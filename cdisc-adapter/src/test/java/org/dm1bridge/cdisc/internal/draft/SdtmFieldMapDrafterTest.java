package org.dm1bridge.cdisc.internal.draft;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The tables in {@code resources/draft} are invented, model-labelled dictionaries. A row of the
 * type form or section starts one, and a field without a target must stay blank.
 */
class SdtmFieldMapDrafterTest {
  private static final Terminology BUILT_IN = new Terminology(new MappingFiles(null));

  private record Case(FormField field, String target, String unit, String terms, String fixed) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "en",
        "de",
        "fr",
        "es",
        "it",
        "nl",
        "pt",
        "wording",
        "declared",
        "meaning",
        "frames",
        "owners",
        "phrasing",
        "de-registry",
        "it-registry",
        "nl-registry"
      })
  void proposesTheRightTargets(String table) throws IOException {
    List<Case> cases = read(table);
    List<FieldMapping> rows = draft(cases, BUILT_IN);

    List<String> faults = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      Case right = cases.get(i);
      FieldMapping row = rows.get(i);
      String target = targetOf(row);
      boolean declared = target.isEmpty() || row.basis() == Basis.DECLARED;
      if (!target.equals(right.target())
          || !row.unit().equals(right.unit())
          || (!right.terms().isEmpty() && !row.choices().equals(pairs(right.terms())))
          || !row.fixed().equals(pairs(right.fixed()))
          || (table.equals("declared") && !declared)
          || (!target.isEmpty() && !row.note().endsWith("."))) {
        faults.add(
            "%s: %s %s %s %s %s%n"
                .formatted(
                    right.field().label(),
                    target,
                    row.unit(),
                    row.choices(),
                    row.fixed(),
                    row.note()));
      }
    }
    assertThat(cases).hasSizeGreaterThan(5);
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a;number;Age (months) | DM.AGE months
          a;number;Alter in Monaten | DM.AGE months
          a;number;Âge (mois) | DM.AGE months
          a;number;Edad (meses) | DM.AGE months
          a;number;Età (mesi) | DM.AGE months
          a;number;Leeftijd (maanden) | DM.AGE months
          a;number;Idade (meses) | DM.AGE months
          age_m;number;Âge (mois) | DM.AGE months
          age_months;number;Age | DM.AGE months
          age;number;Âge;;en mois | DM.AGE months
          a;number;Leeftijd (jaar) | DM.AGE years
          age;number;Alter (Tage) | DM.AGE days
          age;number;Age at month 6 | DM.AGE
          age_m;number;Age | ''
          age_months;number;Age (years) | ''
          age;number;Age (years or months) | ''
          age;number;Age (hours) | ''
          age;number;Age;;In months if under 2 years | ''
          """)
  void anAgeHasItsUnitOrNoTarget(String field, String expected) {
    FieldMapping row = draft(parse("f;form\n" + field), BUILT_IN).get(0);

    assertThat((targetOf(row) + " " + row.unit()).strip()).isEqualTo(expected);
  }

  @Test
  void aChildIsTheSubjectWhereNoAdultIs() {
    List<Case> cases = parse("f;form\nb;date;Child's date of birth\nm;date;Mother's date of birth");

    assertThat(draft(cases, BUILT_IN))
        .extracting(SdtmFieldMapDrafterTest::targetOf)
        .containsExactly("DM.BRTHDTC", "");
  }

  @Test
  void aStudysTablesAddWords(@TempDir Path folder) throws IOException {
    Path tables = Files.createDirectories(folder.resolve("cdisc/draft"));
    Files.writeString(tables.resolve("tests.csv"), "domain,testcd,names\nVS,WEIGHT,paino\n");
    List<Case> cases = parse("f;form\nq;number;Paino (kg)");

    assertThat(targetOf(draft(cases, BUILT_IN).get(0))).isEmpty();
    assertThat(targetOf(draft(cases, new Terminology(new MappingFiles(folder))).get(0)))
        .isEqualTo("VS[WEIGHT].VSORRES");
  }

  private static List<FieldMapping> draft(List<Case> cases, Terminology terminology) {
    return new SdtmFieldMapDrafter().draft(cases.stream().map(Case::field).toList(), terminology);
  }

  private static String targetOf(FieldMapping row) {
    return row.targets().stream().map(Object::toString).collect(Collectors.joining(" + "));
  }

  private static List<Case> read(String table) throws IOException {
    try (InputStream in =
        SdtmFieldMapDrafterTest.class.getResourceAsStream("/draft/" + table + ".csv")) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      return parse(text.substring(text.indexOf('\n') + 1));
    }
  }

  private static List<Case> parse(String lines) {
    List<Case> cases = new ArrayList<>();
    String form = "";
    String section = "";
    for (String line : lines.lines().toList()) {
      String[] cell = (line + ";".repeat(10)).split(";", -1);
      if (cell[1].equals("form") || cell[1].equals("section")) {
        form = cell[1].equals("form") ? cell[0] : form;
        section = cell[1].equals("form") ? "" : cell[0];
      } else {
        cases.add(new Case(fieldOf(cell, form, section), cell[6], cell[7], cell[8], cell[10]));
      }
    }
    return cases;
  }

  private static FormField fieldOf(String[] cell, String form, String section) {
    boolean validated = Set.of("date", "time", "number", "integer").contains(cell[1]);
    boolean search = cell[3].startsWith("BIOPORTAL") || cell[1].equals("calc");
    return new FormField(
        cell[0],
        form,
        section,
        validated ? "text" : cell[1],
        validated ? cell[1] : "",
        cell[2],
        cell[4],
        pairs(cell[1].equals("yesno") ? "1=Yes|0=No" : search ? "" : cell[3]),
        search ? cell[3] : "",
        "",
        "",
        cell[5],
        cell[9],
        List.of());
  }

  private static Map<String, String> pairs(String cell) {
    Map<String, String> pairs = new LinkedHashMap<>();
    Arrays.stream(cell.split("\\|", -1))
        .filter(pair -> !pair.isEmpty())
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> pairs.put(pair[0], pair[1]));
    return pairs;
  }
}
