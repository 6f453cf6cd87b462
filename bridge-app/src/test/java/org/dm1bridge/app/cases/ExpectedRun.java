package org.dm1bridge.app.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.FindingCatalogue;
import org.dm1bridge.testing.Output;
import org.jspecify.annotations.Nullable;

/** One conversion of a case and its right result. src/test/cases/README.md describes the keys. */
record ExpectedRun(
    List<String> to,
    @Nullable List<String> before,
    @Nullable List<String> via,
    @Nullable List<String> options,
    @Nullable String knownFault,
    @Nullable Integer status,
    @Nullable List<String> says,
    @Nullable Map<String, Integer> subjects,
    @Nullable Map<String, Integer> values,
    @Nullable List<String> files,
    @Nullable Map<String, List<Map<String, String>>> rows,
    @Nullable Boolean inOrder,
    @Nullable Map<String, List<Map<String, String>>> someRows,
    @Nullable Map<String, Integer> resources,
    @Nullable Map<String, List<String>> elements,
    @Nullable List<String> holds,
    @Nullable List<String> lacks,
    @Nullable List<String> dataLacks,
    @Nullable List<String> pageHolds,
    @Nullable List<String> sameVia,
    @Nullable Map<String, String> fates,
    @Nullable List<Map<String, String>> findings,
    @Nullable List<Map<String, String>> onlyFindings,
    @Nullable List<String> noFindings) {
  private static final int REFUSED = 2;

  /** Converts the case's input to each target, and holds the output against what is expected. */
  void check(Path caseFolder, Path scratch) throws IOException {
    assertThat(to).as("targets").isNotEmpty();
    assertThat(
            Stream.of(
                    says,
                    subjects,
                    values,
                    files,
                    rows,
                    someRows,
                    resources,
                    elements,
                    holds,
                    lacks,
                    dataLacks,
                    pageHolds,
                    sameVia,
                    fates,
                    findings,
                    onlyFindings,
                    noFindings)
                .filter(Objects::nonNull))
        .as("expectations")
        .isNotEmpty();
    for (String target : to) {
      Path work = Files.createTempDirectory(scratch, target);
      if (before != null) {
        succeed(resolved(before, caseFolder, work));
      }
      Path input = convertedOnward(caseFolder.resolve("input"), orNone(via), work);
      List<String> arguments =
          arguments(input, target, work.resolve("out"), resolved(options, caseFolder, work));
      Cli run = Cli.run(arguments.toArray());
      try {
        checkRun(run, input, target, work);
      } catch (AssertionError wrong) {
        if (knownFault == null) {
          throw wrong;
        }
        continue;
      }
      if (knownFault != null) {
        fail("The result for %s is right, so remove knownFault: %s", target, knownFault);
      }
    }
  }

  private static List<String> resolved(@Nullable List<String> words, Path caseFolder, Path work) {
    return orNone(words).stream()
        .map(word -> word.replace("$CASE", caseFolder.toString()).replace("$WORK", work.toString()))
        .toList();
  }

  private static List<String> arguments(Path input, String target, Path out, List<String> more) {
    List<String> arguments = new ArrayList<>(List.of("convert", input.toString(), "--to", target));
    arguments.addAll(List.of("--out", out.toString(), "--ledger", "--verbose"));
    arguments.addAll(more);
    if (target.equals("sdtm") && !arguments.contains("--format")) {
      arguments.addAll(List.of("--format", "csv"));
    }
    return arguments;
  }

  private static void succeed(List<String> arguments) {
    Cli run = Cli.run(arguments.toArray());
    assertThat(run.status()).as(run.out() + run.err()).isZero();
  }

  /** Converts to each target in turn, from the output of the one before, and returns the last. */
  private static Path convertedOnward(Path input, List<String> targets, Path work)
      throws IOException {
    Path last = input;
    for (String target : targets) {
      Path out = Files.createTempDirectory(work, target);
      succeed(arguments(last, target, out, List.of()));
      last = out;
    }
    return last;
  }

  private void checkRun(Cli run, Path input, String target, Path work) throws IOException {
    Output output = new Output(work.resolve("out"));
    String printed = run.out() + run.err();
    assertThat(run.status()).as(printed).isEqualTo(status == null ? 0 : status);
    orNone(says)
        .forEach(text -> assertThat(run.status() == REFUSED ? run.err() : printed).contains(text));
    orNone(lacks).forEach(text -> assertThat(printed).doesNotContain(text));
    if (run.status() == REFUSED) {
      assertThat(output.folder()).doesNotExist();
      return;
    }
    checkTexts(output, target);
    checkData(output, target);
    checkReport(output);
    List<Map<String, String>> reported = output.rows("report/findings.csv");
    assertThat(reported)
        .as("findings that the catalogue lacks")
        .allMatch(row -> FindingCatalogue.lists(row.get("code"), row.get("severity")));
    checkFindings(reported);
    if (sameVia != null) {
      Path detour = convertedOnward(convertedOnward(input, sameVia, work), List.of(target), work);
      assertThat(records(new Output(detour))).isNotEmpty().isEqualTo(records(output));
    }
  }

  /** The files that hold rows or resources. */
  private static Map<String, String> records(Output output) {
    Map<String, String> data = output.data();
    data.keySet().removeIf(name -> !name.endsWith(".csv") && !name.endsWith(".ndjson"));
    return data;
  }

  private void checkTexts(Output output, String target) {
    String data =
        output.data().values().stream().map(ExpectedRun::asUtf8).collect(Collectors.joining("\n"));
    String guide = output.guide();
    for (String text : orNone(holds)) {
      assertThat(data.contains(text)).as("%s holds \"%s\"", target, text).isTrue();
    }
    for (String text : Stream.concat(orNone(lacks).stream(), orNone(dataLacks).stream()).toList()) {
      assertThat(data.contains(text)).as("%s holds \"%s\"", target, text).isFalse();
      assertThat(guide.contains(text)).as("the guide holds \"%s\"", text).isFalse();
    }
    for (String text : orNone(lacks)) {
      for (String file : List.of("index.html", "report.json", "findings.csv", "ledger.csv")) {
        assertThat(output.text("report/" + file).contains(text))
            .as("%s holds \"%s\"", file, text)
            .isFalse();
      }
    }
    for (String text : orNone(pageHolds)) {
      assertThat(output.text("report/index.html").contains(text))
          .as("index.html holds \"%s\"", text)
          .isTrue();
    }
  }

  private void checkData(Output output, String target) {
    if (files != null) {
      assertThat(output.data().keySet()).containsExactlyInAnyOrderElementsOf(files);
    }
    if (target.equals("fhir")) {
      orNone(resources)
          .forEach((type, count) -> assertThat(output.resources(type)).as(type).hasSize(count));
      orNone(elements)
          .forEach(
              (path, expected) ->
                  assertThat(output.elements(path))
                      .as(path)
                      .containsExactlyInAnyOrderElementsOf(expected));
    } else {
      orNone(rows).forEach((file, expected) -> checkRows(output, file, expected));
      orNone(someRows).forEach((file, expected) -> checkSomeRows(output, file, expected));
    }
  }

  private void checkRows(Output output, String file, List<Map<String, String>> expected) {
    Set<String> columns =
        expected.stream().flatMap(row -> row.keySet().stream()).collect(Collectors.toSet());
    List<Map<String, String>> wanted =
        expected.stream().map(row -> filledCells(row, columns)).toList();
    List<Map<String, String>> found =
        rowsOf(output, file).stream().map(row -> filledCells(row, columns)).toList();
    assertThat(found).as(file).containsExactlyInAnyOrderElementsOf(wanted);
    if (Boolean.TRUE.equals(inOrder)) {
      assertThat(found).as(file).containsExactlyElementsOf(wanted);
    }
  }

  private static void checkSomeRows(
      Output output, String file, List<Map<String, String>> expected) {
    for (Map<String, String> wanted : expected) {
      assertThat(rowsOf(output, file).stream().map(row -> filledCells(row, wanted.keySet())))
          .as(file)
          .containsOnlyOnceElementsOf(List.of(filledCells(wanted, wanted.keySet())));
    }
  }

  private static List<Map<String, String>> rowsOf(Output output, String file) {
    return Files.exists(output.folder().resolve(file)) ? output.rows(file) : List.of();
  }

  private static Map<String, String> filledCells(Map<String, String> row, Set<String> columns) {
    Map<String, String> cells = new TreeMap<>(row);
    cells.keySet().retainAll(columns);
    cells.values().removeIf(String::isEmpty);
    return cells;
  }

  private void checkReport(Output output) {
    checkCounts(output.report().path("subjects"), subjects);
    checkCounts(output.report().path("values"), values);
    List<Map<String, String>> ledger = output.rows("report/ledger.csv");
    orNone(fates)
        .forEach(
            (field, fate) ->
                assertThat(ledger.stream().filter(row -> row.get("field").equals(field)))
                    .extracting(row -> row.get("fate"))
                    .as("the fate of %s", field)
                    .containsOnly(fate));
  }

  private static void checkCounts(JsonNode counts, @Nullable Map<String, Integer> expected) {
    orNone(expected)
        .forEach((key, count) -> assertThat(counts.path(key).asInt(-1)).as(key).isEqualTo(count));
  }

  private void checkFindings(List<Map<String, String>> reported) {
    for (Map<String, String> expected : orNone(findings)) {
      assertThat(reported).as("a finding like %s", expected).anyMatch(row -> isLike(row, expected));
    }
    List<Map<String, String>> others = new ArrayList<>(reported);
    Set<String> forbidden = new HashSet<>(orNone(noFindings));
    for (Map<String, String> expected : orNone(onlyFindings)) {
      assertThat(others).as("a finding like %s", expected).anyMatch(row -> isLike(row, expected));
      others.remove(others.stream().filter(row -> isLike(row, expected)).findFirst().orElseThrow());
      forbidden.add(Objects.requireNonNull(expected.get("code"), "onlyFindings needs a code"));
    }
    assertThat(others).noneMatch(row -> forbidden.contains(row.get("code")));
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
