package org.dm1bridge.app.cases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;
import org.jspecify.annotations.Nullable;

/** One conversion of a case and its right result. src/test/cases/README.md describes the keys. */
record ExpectedRun(
    List<String> to,
    @Nullable List<String> options,
    @Nullable Integer status,
    @Nullable List<String> says,
    @Nullable Map<String, Integer> subjects,
    @Nullable Map<String, List<Map<String, String>>> rows,
    @Nullable Map<String, Integer> resources,
    @Nullable List<String> holds,
    @Nullable List<String> lacks,
    @Nullable Map<String, String> fates,
    @Nullable List<Map<String, String>> findings,
    @Nullable List<String> noFindings) {

  /** Converts the case's input to each target, and holds the output against what is expected. */
  void check(Path caseFolder, Path scratch) throws IOException {
    assertThat(to).as("targets").isNotEmpty();
    assertThat(
            Stream.of(says, subjects, rows, resources, holds, lacks, fates, findings, noFindings)
                .filter(Objects::nonNull))
        .as("expectations")
        .isNotEmpty();
    for (String target : to) {
      Path out = Files.createTempDirectory(scratch, target);
      Cli run = Cli.run(arguments(caseFolder, target, out).toArray());
      String printed = run.out() + run.err();
      assertThat(run.status()).as(printed).isEqualTo(status == null ? 0 : status);
      orNone(says).forEach(text -> assertThat(printed).contains(text));
      orNone(lacks).forEach(text -> assertThat(printed).doesNotContain(text));
      if (run.status() != 2) {
        checkData(new Output(out), target);
        checkReport(new Output(out));
      }
    }
  }

  private List<String> arguments(Path caseFolder, String target, Path out) {
    List<String> arguments = new ArrayList<>();
    arguments.addAll(List.of("convert", caseFolder.resolve("input").toString(), "--to", target));
    arguments.addAll(List.of("--out", out.toString(), "--ledger", "--verbose"));
    orNone(options).forEach(text -> arguments.add(text.replace("$CASE", caseFolder.toString())));
    if (target.equals("sdtm") && !arguments.contains("--format")) {
      arguments.addAll(List.of("--format", "csv"));
    }
    return arguments;
  }

  private void checkData(Output output, String target) throws IOException {
    String data =
        output.data().values().stream().map(ExpectedRun::asUtf8).collect(Collectors.joining("\n"));
    for (String text : orNone(holds)) {
      assertThat(data.contains(text)).as("%s holds \"%s\"", target, text).isTrue();
    }
    for (String text : orNone(lacks)) {
      assertThat(data.contains(text)).as("%s holds \"%s\"", target, text).isFalse();
      for (String file : List.of("index.html", "report.json", "findings.csv", "ledger.csv")) {
        assertThat(output.text("report/" + file).contains(text))
            .as("%s holds \"%s\"", file, text)
            .isFalse();
      }
    }
    if (target.equals("fhir")) {
      orNone(resources)
          .forEach((type, count) -> assertThat(output.resources(type)).as(type).hasSize(count));
    } else {
      orNone(rows).forEach((file, expected) -> checkRows(output, file, expected));
    }
  }

  private static void checkRows(Output output, String file, List<Map<String, String>> expected) {
    Set<String> columns =
        expected.stream().flatMap(row -> row.keySet().stream()).collect(Collectors.toSet());
    List<Map<String, String>> found =
        Files.exists(output.folder().resolve(file)) ? output.rows(file) : List.of();
    assertThat(found.stream().map(row -> filledCells(row, columns)))
        .as(file)
        .containsExactlyInAnyOrderElementsOf(
            expected.stream().map(row -> filledCells(row, columns)).toList());
  }

  private static Map<String, String> filledCells(Map<String, String> row, Set<String> columns) {
    Map<String, String> cells = new TreeMap<>(row);
    cells.keySet().retainAll(columns);
    cells.values().removeIf(String::isEmpty);
    return cells;
  }

  private void checkReport(Output output) {
    JsonNode counts = output.report().path("subjects");
    orNone(subjects)
        .forEach((key, count) -> assertThat(counts.path(key).asInt(-1)).as(key).isEqualTo(count));
    List<Map<String, String>> ledger = output.rows("report/ledger.csv");
    orNone(fates)
        .forEach(
            (field, fate) ->
                assertThat(ledger.stream().filter(row -> row.get("field").equals(field)))
                    .extracting(row -> row.get("fate"))
                    .as("the fate of %s", field)
                    .containsOnly(fate));
    List<Map<String, String>> reported = output.rows("report/findings.csv");
    for (Map<String, String> expected : orNone(findings)) {
      assertThat(reported).as("a finding like %s", expected).anyMatch(row -> isLike(row, expected));
    }
    for (String code : orNone(noFindings)) {
      assertThat(reported).extracting(row -> row.get("code")).doesNotContain(code);
    }
  }

  private static boolean isLike(Map<String, String> finding, Map<String, String> expected) {
    return expected.entrySet().stream()
        .allMatch(
            cell ->
                cell.getKey().equals("message")
                    ? finding.get("message").contains(cell.getValue())
                    : cell.getValue().equals(finding.get(cell.getKey())));
  }

  private static String asUtf8(String bytes) {
    return new String(bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
  }

  private static <T> List<T> orNone(@Nullable List<T> list) {
    return list == null ? List.of() : list;
  }

  private static <T> Map<String, T> orNone(@Nullable Map<String, T> map) {
    return map == null ? Map.of() : map;
  }
}
