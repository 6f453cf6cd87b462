package org.dm1bridge.cdisc.internal.standard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;

/** Holds the product's copy of the standard against CDISC's tables. */
class StandardTest {
  private static List<TableRow> published(String name) {
    return Tables.read(InputFile.of(Needs.shared("data/cdisc/" + name)));
  }

  @Test
  void datasetsAndVariablesAgreeWithTheGuide() {
    Map<String, List<TableRow>> variables =
        published("sdtmig-3.4-variables.csv").stream()
            .collect(Collectors.groupingBy(row -> row.get("dataset")));
    for (TableRow row : published("sdtmig-3.4-datasets.csv")) {
      List<TableRow> expected = Objects.requireNonNull(variables.get(row.get("name")));
      Dataset dataset =
          Sdtmig.dataset(
              row.get("name"), expected.stream().map(variable -> variable.get("name")).toList());
      assertThat(List.of(dataset.label(), dataset.observationClass(), dataset.structure()))
          .containsExactly(row.get("label"), row.get("class"), row.get("structure"));
      assertThat(dataset.columns())
          .map(
              column ->
                  column.name()
                      + column.label()
                      + column.isNumber()
                      + column.core().name().substring(0, 3))
          .isEqualTo(
              expected.stream()
                  .map(
                      v ->
                          v.get("name")
                              + v.get("label")
                              + v.get("type").equals("Num")
                              + v.get("core").toUpperCase(Locale.ROOT).substring(0, 3))
                  .toList());
      for (int i = 0; i < expected.size(); i++) {
        String codes = expected.get(i).get("codelist");
        assertThat(Codelists.of(dataset.columns().get(i)))
            .allMatch(list -> codes.contains(list.code()));
      }
    }
  }

  @Test
  void codelistsAgreeWithTheTerminology() {
    Map<String, List<TableRow>> terms =
        published("sdtm-ct.csv").stream()
            .collect(Collectors.groupingBy(row -> row.get("codelist")));
    for (String id : Codelists.ids()) {
      List<TableRow> expected = Objects.requireNonNull(terms.get(id));
      Codelist list = Codelists.get(id);
      assertThat(list.terms())
          .isEqualTo(
              expected.stream()
                  .map(row -> new Codelist.Term(row.get("term_code"), row.get("submission_value")))
                  .toList());
      assertThat(list.code() + list.extensible())
          .isEqualTo(
              expected.get(0).get("codelist_code")
                  + expected.get(0).get("extensible").equals("Yes"));
    }
    assertThat(Codelists.get("LBTESTCD").nameOf("CK")).isEqualTo("Creatine Kinase");
  }

  @Test
  void theModelAddsVariablesOnlyWhereItAllowsThem() {
    assertThat(Sdtmig.dataset("MH", List.of("MHSTDY", "MHENDTC", "MHSTDTC")).columnNames())
        .endsWith("MHSTDTC", "MHENDTC", "MHSTDY");
    assertThat(Sdtmig.variable("AE", "AEOCCUR")).isNull();
    assertThat(Sdtmig.dataset("APMH", List.of()).columnNames())
        .startsWith("STUDYID", "DOMAIN", "APID", "MHSEQ", "RSUBJID", "SREL");
  }
}
