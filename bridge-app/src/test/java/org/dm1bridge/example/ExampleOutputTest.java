package org.dm1bridge.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A target outside the core, plugged into the command line of another process. */
class ExampleOutputTest {
  private static final Path SAMPLE = Needs.project("samples/registry");
  private static final Path PLUGIN = Needs.project("bridge-app/src/test/resources/example-target");

  @TempDir static Path temp;
  private static Output example;
  private static List<Map<String, String>> ledger;

  @BeforeAll
  static void convertTheSample() throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path") + File.pathSeparator + PLUGIN,
            "org.dm1bridge.app.Main",
            "convert",
            SAMPLE.toString(),
            "--to=example",
            "--ledger",
            "--mappings=" + PLUGIN.resolve("mappings"),
            "--out=" + temp.resolve("example"));
    command.environment().put("BRIDGE_HOME", temp.resolve("home").toString());
    Process process = command.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
    example = new Output(temp.resolve("example"));
    ledger = example.rows("report/ledger.csv");
  }

  @Test
  void theLowerRankTakesAResourceAndBothTablesHaveTheIncludedColumns() {
    // A weight meets the conditions of both tables, and creatine kinase only those of the second.
    assertThat(codes("vitals.csv")).contains("29463-7").doesNotContain("2157-6");
    assertThat(codes("results.csv")).contains("2157-6").doesNotContain("29463-7");
    assertThat(codes("vitals.csv"))
        .as("the parts of a blood pressure")
        .contains("8480-6", "8462-4");
    for (String file : List.of("vitals.csv", "results.csv")) {
      assertThat(example.text(file)).startsWith("subject,row,loinc,value,unit,date\n");
    }
  }

  @Test
  void anExcludedResourceHasNoRowAndTheLedgerSaysWhy() {
    assertThat(codes("vitals.csv")).doesNotContain("8302-2");
    assertThat(ledger)
        .filteredOn(
            line ->
                line.get("field").equals("loinc_8302_2") && !line.get("fate").equals("withheld"))
        .isNotEmpty()
        .allMatch(
            line ->
                line.get("fate").equals("unmapped")
                    && line.get("reason").equals("the example leaves heights out"));
  }

  @Test
  void theLedgerAccountsForEveryValueThatAnyOtherTargetCounts() {
    Output fhir = Cli.convert(SAMPLE, "fhir", temp.resolve("fhir"), "--ledger");
    assertThat(values(ledger))
        .hasSizeGreaterThan(1000)
        .isEqualTo(values(fhir.rows("report/ledger.csv")));
    assertThat(ledger)
        .allMatch(
            line ->
                line.get("dataset").isEmpty()
                    == Set.of("unmapped", "withheld").contains(line.get("fate")));
  }

  @Test
  void eachDeliveredNumberIsInTheCellThatTheLedgerNames() {
    Map<List<String>, String> cells = new HashMap<>();
    for (String table : List.of("vitals", "results")) {
      example
          .rows(table + ".csv")
          .forEach(
              row ->
                  cells.put(List.of(table, row.get("subject"), row.get("row")), row.get("value")));
    }
    List<Map<String, String>> records = new Output(SAMPLE).rows("records.csv");
    List<Map<String, String>> numbers =
        ledger.stream()
            .filter(
                line ->
                    line.get("variable").equals("value") && line.get("field").startsWith("loinc_"))
            .toList();
    assertThat(numbers).hasSizeGreaterThan(100);
    for (Map<String, String> line : numbers) {
      String source = records.get(Integer.parseInt(line.get("line")) - 2).get(line.get("field"));
      assertThat(cells)
          .containsEntry(
              List.of(line.get("dataset"), line.get("subject"), line.get("seq")), source);
    }
  }

  @Test
  void itIsNoTargetInThisProcess() {
    assertThat(Cli.run("convert", SAMPLE, "--to", "example", "--out", temp.resolve("none")).err())
        .contains("not a known target");
  }

  private static List<String> codes(String file) {
    return example.rows(file).stream().map(row -> row.get("loinc")).toList();
  }

  private static Set<List<String>> values(List<Map<String, String>> lines) {
    return lines.stream()
        .map(line -> List.of(line.get("file"), line.get("line"), line.get("field")))
        .collect(Collectors.toSet());
  }
}
