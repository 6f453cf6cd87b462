package org.dm1bridge.core.tabular;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappingTableTest {
  private static final Terminology TERMS = new Terminology(new MappingFiles(null));
  private static final MappingTable.Dialect DIALECT =
      new MappingTable.Dialect(ConverterRegistry.standard(), List.of(), name -> name);
  private static final List<String> HEADERS =
      List.of(
          "column", "resource", "path", "convert", "codes", "value", "when", "where", "direction");

  private SubjectRecord record;

  /** A table from rows whose cells are parted by semicolons. */
  private static MappingTable table(String... lines) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    HEADERS.forEach(header -> columns.put(header, columns.size()));
    List<TableRow> rows =
        IntStream.range(0, lines.length)
            .mapToObj(
                i -> new TableRow("redcap/t.csv", i + 2, columns, List.of(lines[i].split(";", -1))))
            .toList();
    return MappingTable.compile("t", rows, TERMS, DIALECT);
  }

  private RowWriter write(MappingTable table, Map<String, String> texts) {
    record = new SubjectRecord(Study.NONE, "1");
    Map<String, SourceCell> cells = new HashMap<>();
    texts.forEach(
        (column, text) ->
            cells.put(column, new SourceCell(text, record.ledger().read("x.csv", 2, "t", column))));
    RowWriter writer =
        new RowWriter(table, cells, new RowOrigin("t", "", "1", ""), record, Study.NONE);
    writer.write(slot -> true);
    return writer;
  }

  private Map<String, String> read(MappingTable table, RowWriter written) {
    Map<String, String> texts = new HashMap<>();
    written
        .resources()
        .forEach(
            (slot, resource) ->
                table
                    .slot(slot)
                    .read(resource, record, Study.NONE, ResourceSlot.Reading.EXACT, false)
                    .forEach(row -> row.forEach((column, cell) -> texts.put(column, cell.text()))));
    return texts;
  }

  private Observation observation() {
    return record.all(Observation.class).get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "hp, HP:0002553, http://purl.obolibrary.org/obo/hp.owl, HP:0002553",
    "hp, hp_0002553, http://purl.obolibrary.org/obo/hp.owl, HP:0002553",
    "snomed, snomedct_248152002, http://snomed.info/sct, 248152002",
    "loinc, loinc_la6706-1, http://loinc.org, LA6706-1",
    "loinc, LP14672-7, http://loinc.org, LP14672-7",
    "ncit, Thesaurus:C78800, http://ncicb.nci.nih.gov/xml/owl/EVS/Thesaurus.owl, C78800",
    "orpha, ORDO:Orphanet_273, http://www.orpha.net, ORPHA:273",
    "orpha, 273, http://www.orpha.net, ORPHA:273",
    "icd10cm, G71.11, http://hl7.org/fhir/sid/icd-10-cm, G71.11",
    "icf, b730, http://hl7.org/fhir/sid/icf, b730"
  })
  void aTermIsDecodedAndComesBackAsItWasSpelt(String system, String cell, String url, String code) {
    MappingTable table = table("c;Observation;code;term;" + system);
    RowWriter written = write(table, Map.of("c", cell));
    assertThat(observation().getCode().hasCoding(url, code)).isTrue();
    assertThat(read(table, written)).containsEntry("c", cell);
  }

  @Property(seed = "1", tries = 300)
  void aNumberKeepsItsDigitsAndSpelling(@ForAll("numbers") String cell) {
    MappingTable table = table("n;Observation;value.ofType(Quantity).value");
    RowWriter written = write(table, Map.of("n", cell));
    assertThat(observation().getValueQuantity().getValue())
        .isEqualByComparingTo(new BigDecimal(cell));
    assertThat(observation().getValueQuantity().getValueElement().getValueAsString())
        .matches("-?(0|[1-9]\\d*)(\\.\\d+)?");
    assertThat(read(table, written)).containsEntry("n", cell);
  }

  @Provide
  Arbitrary<String> numbers() {
    Arbitrary<String> digits = Arbitraries.strings().withChars("0019").ofMaxLength(5);
    return Combinators.combine(
            Arbitraries.of("", "-", "+"), digits, Arbitraries.of("", "."), digits)
        .as((sign, whole, point, fraction) -> sign + whole + point + fraction)
        .filter(text -> text.chars().anyMatch(Character::isDigit));
  }

  @Test
  void anEditInFhirBeatsTheOldSpelling() {
    MappingTable table = table("n;Observation;value.ofType(Quantity).value");
    RowWriter written = write(table, Map.of("n", "098.5"));
    observation().getValueQuantity().getValueElement().setValueAsString("99.10");
    assertThat(read(table, written)).containsEntry("n", "99.10");
  }

  @Test
  void aUnitBecomesUcumBesideItsValue() {
    MappingTable table =
        table(
            "n;Observation;value.ofType(Quantity).value",
            "u;Observation;value.ofType(Quantity);unit;uo-units");
    RowWriter written = write(table, Map.of("n", "7.2", "u", "UO:0000175"));
    assertThat(observation().getValueQuantity())
        .extracting(
            Quantity::getSystem, Quantity::getCode, quantity -> quantity.getValue().toString())
        .containsExactly(Fhir.UCUM, "g/L", "7.2");
    assertThat(read(table, written)).isEqualTo(Map.of("n", "7.2", "u", "UO:0000175"));
  }

  @Test
  void aChoiceThatImpliesKilogramsIsNotUsedForPounds() {
    MappingTable table =
        table(
            "panel;Observation;code;code;vital-sign",
            "panel;Observation;value.ofType(Quantity);unit;vital-sign-unit;;;;implied",
            "other;Observation;code;term;loinc",
            "u;Observation;value.ofType(Quantity);unit;uo-units");
    RowWriter written = write(table, Map.of("panel", "29463_7"));
    assertThat(observation().getValueQuantity().getCode()).isEqualTo("kg");
    assertThat(read(table, written)).isEqualTo(Map.of("panel", "29463_7"));
    observation().getValueQuantity().setCode("[lb_av]");
    assertThat(read(table, written)).isEqualTo(Map.of("other", "29463-7", "u", "UO_0010034"));
  }

  @Test
  void aSharedColumnMakesNoResourceByItself() {
    MappingTable table =
        table(
            "d;Observation:*;effective.ofType(dateTime)",
            "a;Observation:a;value.ofType(integer)",
            "b;Observation:b;value.ofType(integer)");
    assertThat(write(table, Map.of("d", "2024-03-01")).isPlaced("d")).isFalse();
    assertThat(record.all(Observation.class)).isEmpty();
    assertThat(write(table, Map.of("d", "2024-03-01", "b", "4")).resources())
        .containsOnlyKeys("Observation:b");
    assertThat(observation().getEffectiveDateTimeType().getValueAsString()).isEqualTo("2024-03-01");
    assertThat(observation().getSubject().getReference()).isEqualTo(Fhir.key(record.patient()));
  }

  @Test
  void aValueNeverReplacesAnother() {
    RowWriter written =
        write(
            table("a;Observation;value.ofType(integer)", "b;Observation;value.ofType(string)"),
            Map.of("a", "1", "b", "two"));
    assertThat(observation().getValueIntegerType().getValue()).isEqualTo(1);
    assertThat(written.failure("b").asWarning().code()).isEqualTo("conflicting-values");
  }

  @Test
  void aPeriodCannotEndBeforeItStarts() {
    RowWriter written =
        write(
            table("s;Encounter;period.start", "e;Encounter;period.end"),
            Map.of("s", "2024-03-02", "e", "2024-03-01"));
    assertThat(written.failure("e").asWarning().code()).isEqualTo("end-before-start");
    assertThat(record.all(Encounter.class).get(0).getPeriod().hasEnd()).isFalse();
  }

  @Test
  void constantsAreWrittenAndThenSelectWhatIsRead() {
    MappingTable table =
        table(
            "v;Observation;component.where(code = 'loinc#8480-6').value.ofType(integer)",
            ";Observation;code;;;loinc#85354-9");
    write(table, Map.of("v", "120"));
    assertThat(
            observation().getComponentFirstRep().getCode().hasCoding("http://loinc.org", "8480-6"))
        .isTrue();
    assertThat(table.slots().get(0).matches(observation(), record)).isTrue();
    observation().getCode().getCodingFirstRep().setCode("8302-2");
    assertThat(table.slots().get(0).matches(observation(), record)).isFalse();
  }

  @Test
  void aScoreNeedsAllItsItems() {
    MappingTable table = table("a;", "b;", ";Observation;value.ofType(integer);sum;;a b");
    write(table, Map.of("a", "2", "b", "3"));
    assertThat(observation().getValueIntegerType().getValue()).isEqualTo(5);
    assertThat(write(table, Map.of("a", "2")).resources()).isEmpty();
  }

  @Test
  void theLedgerFollowsACellToWhereItIsDelivered() {
    MappingTable table =
        table(
            "n;Observation;value.ofType(Quantity).value",
            "u;Observation;value.ofType(Quantity);unit");
    write(table, Map.of("n", "7.2", "u", "g/L"));
    table
        .slots()
        .get(0)
        .read(observation(), record, Study.NONE, ResourceSlot.Reading.SHARED, false)
        .get(0)
        .get("u")
        .deliver(record.ledger(), "LB", "1", "LBORRESU");
    record.ledger().closeUndelivered();
    assertThat(
            record.ledger().values().stream()
                .collect(Collectors.toMap(SourceValue::field, SourceValue::fate)))
        .isEqualTo(Map.of("u", Fate.MAPPED, "n", Fate.UNMAPPED));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "x;Patient;birthdat | column path | \"birthDate\"",
        "x;Pateint;gender | column resource | \"Patient\"",
        "x;Patient;gender;cod;sex | column convert | \"code\"",
        "x;Patient;gender;code;sexx | column codes | \"sex\"",
        "x;Observation;value.ofType(Quantty).value | column path | \"Quantity\"",
        "x;Observation;value | column path | ofType",
        "x;Observation;code;term;lonic | column codes | \"loinc\"",
        ";Observation;status;;;finale | column value | finale",
        "x;Patient;birthDate;;;;[y] = '1' | column when | \"x\""
      })
  void aMistakeNamesItsPlaceAndTheNearestName(String row, String column, String hint) {
    assertThatThrownBy(() -> table(row))
        .isInstanceOf(BridgeException.class)
        .hasMessageContainingAll("redcap/t.csv:2", column, hint);
  }

  @Test
  void everyMistakeIsListedAtOnce() {
    assertThatThrownBy(() -> table("x;Patient;gendr", "y;Patient;activ"))
        .hasMessageContainingAll("t.csv:2", "t.csv:3");
  }

  @Property(seed = "2", tries = 3000)
  void anyPathOrConditionCompilesAndRunsOrIsRefusedInWords(
      @ForAll("fragments") String text, @ForAll @IntRange(max = 2) int place) {
    String row =
        List.of(
                "x;Observation;" + text,
                "x;Observation;status;;;;" + text,
                "x;Observation;status;;;;;" + text)
            .get(place);
    try {
      MappingTable table = table(row);
      RowWriter written = write(table, Map.of("x", "final"));
      Map<String, String> back = read(table, written);
      assertThat(written.isPlaced("x") ? back.values() : List.<String>of()).isSubsetOf("final");
    } catch (BridgeException refusal) {
      assertThat(refusal).hasMessageStartingWith("redcap/t.csv:2");
    }
  }

  @Provide
  Arbitrary<String> fragments() {
    return Arbitraries.of(
            "code",
            ".coding",
            ".text",
            ".code",
            "value",
            ".value",
            ".ofType(string)",
            ".ofType(Quantity)",
            ".ofType(",
            "component",
            ".where(",
            ")",
            "(",
            " = ",
            " != ",
            "'a'",
            "'",
            "'loinc#1'",
            " and ",
            " or ",
            ".exists()",
            ".empty()",
            ".not()",
            "[0]",
            "[",
            "]",
            "[x]",
            "extension('e')",
            ".extension('e')",
            ".extension",
            "subject",
            ".resolve()",
            ".first()",
            "%patient",
            "%each",
            "$this",
            ".",
            "status",
            "contained",
            "text",
            ".div",
            "id",
            "meta",
            ".memberOf('sex')")
        .list()
        .ofMinSize(1)
        .ofMaxSize(6)
        .map(parts -> String.join("", parts));
  }
}
