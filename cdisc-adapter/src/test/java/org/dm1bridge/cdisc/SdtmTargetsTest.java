package org.dm1bridge.cdisc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class SdtmTargetsTest {
  private static final SdtmTargets TARGETS = new SdtmTargets(new MappingFiles(null));

  private static FormField field(String type, @Nullable String label) {
    return new FormField(
        "x",
        "form",
        "",
        type.equals("choice") || type.equals("yesno") ? "radio" : "text",
        type.equals("date") ? "date_ymd" : type.equals("number") ? "number" : "",
        Objects.toString(label, ""),
        "",
        type.equals("yesno")
            ? Map.of("1", "Yes", "0", "No")
            : type.equals("choice") ? Map.of("1", "A", "2", "B", "3", "C") : Map.of(),
        "",
        "",
        "",
        "",
        "",
        List.of());
  }

  private static Variable variable(String spelling) {
    return (Variable) FieldTarget.parse(spelling).get(0);
  }

  /** The queries and their answers are model-labelled. */
  @ParameterizedTest(name = "{0} ({1})")
  @CsvFileSource(resources = "target-queries.csv", numLinesToSkip = 1)
  void findsTheTarget(
      String query, String type, @Nullable String label, int within, String target) {
    List<String> found =
        TARGETS.find(query, field(type, label), "").stream().map(Object::toString).toList();

    assertThat(found.indexOf(target)).as("%s gave %s", query, found).isBetween(0, within - 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"blood salt", "Elyte 1", "Marker 7", "12"})
  void offersNothingForAChanceLikeness(String query) {
    assertThat(TARGETS.find(query, field("number", query), "LB")).isEmpty();
  }

  @Test
  void theNeighboursDomainBreaksATie() {
    assertThat(TARGETS.find("start date", field("date", ""), "CM"))
        .startsWith(variable("CM.CMSTDTC"));
    assertThat(TARGETS.find("start date", field("date", ""), "AE"))
        .startsWith(variable("AE.AESTDTC"));
  }

  @Test
  void unknownWordsAreOfferedAsTheUsersOwn() {
    assertThat(TARGETS.find("zorkqx", field("number", ""), "")).isEmpty();
    assertThat(TARGETS.inOwnWords("ZORKQX]", field("yesno", "")))
        .contains(variable("LB[Zorkqx].LBORRES"), variable("MH[Zorkqx].MHOCCUR"));
    assertThat(SdtmTargets.qualifier("DM", "shoe_size_left", Set.of("SHOESIZE")))
        .hasToString("SUPPDM.SHOESIZ2");
  }

  @Test
  void namesTargetsTheirUnitsAndTerms() {
    Variable sodium = variable("LB[SODIUM].LBORRES");

    assertThat(TARGETS.describe(sodium)).isEqualTo("Sodium, result (Laboratory)");
    assertThat(TARGETS.units(sodium)).containsExactly("mmol/L", "mEq/L");
    assertThat(TARGETS.termOf(variable("DM.SEX"), "weiblich")).isEqualTo("F");
    assertThat(TARGETS.termOf(variable("MH.MHTERM"), "None")).isEmpty();
    assertThat(TARGETS.termOf(variable("DM.SEX"), "Purple")).isNull();
  }
}
