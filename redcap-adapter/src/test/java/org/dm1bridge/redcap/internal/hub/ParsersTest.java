package org.dm1bridge.redcap.internal.hub;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;

/** Choices, branching logic, paths and values: any text ends in a result or a refusal. */
class ParsersTest {
  private static final Terminology TERMINOLOGY = new Terminology(new MappingFiles(null));
  private static final Map<String, Field> FIELDS =
      Map.of(
          "n",
          field("text", "integer"),
          "x",
          field("text", "number"),
          "c",
          field("checkbox", ""),
          "r",
          field("radio", ""),
          "y",
          field("yesno", ""),
          "d",
          field("text", "datetime_ymd"),
          "t",
          field("text", "time"),
          "s",
          field("text", ""));

  private static Field field(String type, String validation) {
    return new Field(
        Map.of(
            FieldAttribute.NAME,
            "f",
            FieldAttribute.FORM,
            "form",
            FieldAttribute.TYPE,
            type,
            FieldAttribute.VALIDATION,
            validation,
            FieldAttribute.CHOICES,
            "1, One | -2, Two"));
  }

  private static Arbitrary<String> joined(String pieces) {
    return Arbitraries.of(pieces.split("¦"))
        .list()
        .ofMaxSize(12)
        .map(list -> String.join("", list));
  }

  @Provide
  Arbitrary<String> choices() {
    return joined("1¦-7¦a.b¦,¦, ¦|¦ | ¦\n¦\\n¦Label¦ ¦<b>¦é");
  }

  @Provide
  Arbitrary<String> logic() {
    return joined(
        "[n] > 1¦[x] <= 2.5¦[c(1)] = '1'¦[c] = '1'¦[r] = \"-2\"¦[y] = 1¦[s] <> ''¦[n]¦[d]¦[z]¦=¦<>¦<¦99999999999¦.¦'¦(¦)¦ and ¦ or ¦ and ¦ or ¦datediff(");
  }

  @Provide
  Arbitrary<String> paths() {
    return joined(
        "value¦component¦code¦.¦.¦.where(¦code = 'loinc#1-8'¦)¦.ofType(Quantity)¦.ofType(¦extension('a')¦[1]¦[99999999999]¦[¦'¦ and ¦%each¦%patient¦$this¦.first()¦.resolve()¦.exists()¦.memberOf('sex')¦!=¦\\");
  }

  @Provide
  Arbitrary<String> values() {
    return joined("2024¦0000¦02¦29¦13¦1¦-¦-¦/¦.¦,¦:¦ ¦T¦E¦+¦99¦2024-03-31¦ 02:30¦9999-12-31");
  }

  @Property(seed = "1", tries = 1000)
  void choicesHaveCodesThatAreInTheText(@ForAll("choices") String text) {
    ChoiceList.parse(text)
        .keySet()
        .forEach(
            code ->
                assertThat(text)
                    .contains(code)
                    .satisfies(unused -> assertThat(code).isNotBlank().doesNotContain(",", "|")));
  }

  @Property(seed = "2", tries = 2000)
  void branchingFitsWhollyOrNotAtAll(@ForAll("logic") String text) {
    QuestionnaireItemComponent item = new QuestionnaireItemComponent();
    boolean fits = BranchingLogic.apply(item, text, FIELDS::get);
    assertThat(item.getEnableWhen())
        .hasSize(fits ? (int) text.chars().filter(c -> c == '[').count() : 0);
  }

  @Property(seed = "3", tries = 2000)
  void aPathCompilesOrIsRefusedWithItsPlace(
      @ForAll("paths") String path, @ForAll boolean asCondition) {
    TableRow row =
        new TableRow(
            "t.csv",
            2,
            Map.of("column", 0, "resource", 1, asCondition ? "where" : "path", 2),
            List.of("f", "Observation", path.strip()));
    try {
      assertThat(
              MappingTable.compile(
                      "t",
                      List.of(row),
                      TERMINOLOGY,
                      new MappingTable.Dialect(
                          ConverterRegistry.standard(), List.of(), name -> name))
                  .slots())
          .hasSize(1);
    } catch (BridgeException refusal) {
      assertThat(refusal).hasMessageContaining("t.csv:2");
    }
  }

  @Property(seed = "4", tries = 3000)
  void aValidValueHasAnAnswerThatReadsBack(@ForAll("values") String text) {
    AnswerConverter answers = new AnswerConverter(ZoneId.of("Europe/Berlin"), TERMINOLOGY);
    for (String name : List.of("n", "x", "d", "t")) {
      ExportColumn column = new ExportColumn("f", ExportColumn.Role.VALUE, FIELDS.get(name), "");
      try {
        String canonical = FieldValidator.canonical(column, text);
        assertThat(answers.read(column, answers.write(column.field(), canonical)))
            .startsWith(canonical);
      } catch (InvalidValueException bad) {
        assertThat(bad.asError().code()).startsWith("invalid-");
      }
    }
  }
}
