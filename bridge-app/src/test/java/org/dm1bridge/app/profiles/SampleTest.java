package org.dm1bridge.app.profiles;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleTest {
  @TempDir static Path work;
  private static List<Map<String, String>> rows;

  @BeforeAll
  static void generate() {
    rows = sample(200, 3, work.resolve("200")).rows("records.csv");
  }

  private static Output sample(int subjects, long seed, Path out) {
    Cli run = Cli.run("sample", "--subjects", subjects, "--seed", seed, "--out", out, "--verbose");
    assertThat(run.status()).as(run.err()).isZero();
    return new Output(out);
  }

  /** Each subject's first value of a field. */
  private static Map<String, String> bySubject(String field) {
    return rows.stream()
        .filter(row -> !row.get(field).isEmpty())
        .collect(
            Collectors.toMap(
                row -> row.get("record_id"), row -> row.get(field), (first, later) -> first));
  }

  @Test
  void theShippedRegistryIsWhatTheCommandWrites() {
    Output shipped = new Output(Needs.project("samples/registry"));
    Output made = sample(25, 1, work.resolve("25"));

    assertThat(made.data())
        .containsOnlyKeys("records.csv", "dictionary.csv", "study.yaml")
        .allSatisfy(
            (name, text) ->
                assertThat(shipped.text(name).equals(made.text(name)))
                    .as(
                        "samples/registry/%s is stale. Copy it from the output of: bridge sample --subjects 25",
                        name)
                    .isTrue());
    assertThat(sample(25, 2, work.resolve("other")).text("records.csv"))
        .isNotEqualTo(made.text("records.csv"));
  }

  @Test
  void everyInstrumentIsFilledAndSomeSubjectsWithdrawDieOrLackValues() {
    assertThat(rows.get(0).keySet().stream().filter(name -> name.endsWith("_complete")))
        .hasSize(21)
        .allSatisfy(form -> assertThat(bySubject(form).values()).as(form).contains("2"));
    assertThat(bySubject("dm1_withdrawal_scope").values()).contains("dm1_full", "dm1_partial");
    assertThat(bySubject("snomedct_398299004")).hasSize(10);
    assertThat(rows)
        .anyMatch(
            row -> !row.get("dm1_grip_left").isEmpty() && row.get("dm1_grip_right").isEmpty());
  }

  @Test
  void longerRepeatsGoWithEarlierOnsetAndWeakerMuscles() {
    Map<String, String> born = bySubject("snomedct_184099003");
    Map<String, String> onset = bySubject("snomedct_298059007");
    Map<String, String> mirs = bySubject("dm1_mirs");
    Map<Boolean, List<String>> isLong =
        bySubject("dm1_ctg_repeats").entrySet().stream()
            .filter(one -> onset.containsKey(one.getKey()) && mirs.containsKey(one.getKey()))
            .collect(
                Collectors.partitioningBy(
                    one -> Integer.parseInt(one.getValue()) > 450,
                    Collectors.mapping(Map.Entry::getKey, Collectors.toList())));
    ToDoubleFunction<String> age =
        id ->
            ChronoUnit.YEARS.between(LocalDate.parse(born.get(id)), LocalDate.parse(onset.get(id)));
    ToDoubleFunction<String> grade = id -> Double.parseDouble(mirs.get(id));

    assertThat(mean(isLong.get(true), age) + 10).isLessThan(mean(isLong.get(false), age));
    assertThat(mean(isLong.get(true), grade) - 0.5).isGreaterThan(mean(isLong.get(false), grade));
  }

  private static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).average().orElseThrow();
  }

  @Test
  void gripWeakensOverTheYear() {
    Map<String, String> first = bySubject("dm1_grip_left");
    List<Map<String, String>> last =
        rows.stream()
            .filter(
                row ->
                    row.get("dm1_assessment_visit").equals("4")
                        && !row.get("dm1_grip_left").isEmpty())
            .toList();

    assertThat(
            mean(
                last,
                row ->
                    Double.parseDouble(row.get("dm1_grip_left"))
                        - Double.parseDouble(first.get(row.get("record_id")))))
        .isBetween(-2.0, -0.8);
  }

  @Test
  void nothingIsDatedInTheMonthOfBirthOrAfterDeath() {
    Map<String, String> born = bySubject("snomedct_184099003");
    Map<String, String> died = bySubject("snomedct_398299004");
    Pattern date = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    rows.forEach(
        row ->
            row.forEach(
                (field, value) -> {
                  if (date.matcher(value).matches()
                      && !field.equals("snomedct_184099003")
                      && !field.contains("window")) {
                    assertThat(value.substring(0, 7))
                        .as(field)
                        .isGreaterThan(born.get(row.get("record_id")).substring(0, 7));
                    assertThat(value)
                        .as(field)
                        .isLessThanOrEqualTo(died.getOrDefault(row.get("record_id"), "2027"));
                  }
                }));
  }

  @Test
  void aCountOutsideTheLimitsIsRefused() {
    for (int subjects : new int[] {0, 100_001}) {
      Cli run = Cli.run("sample", "--subjects", subjects, "--out", work.resolve("none"));
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains("from 1 to 100000");
    }
    assertThat(work.resolve("none")).doesNotExist();
  }

  @Test
  void aCountOfOneHasASingularNoun() {
    assertThat(Cli.run("sample", "--subjects", 1, "--out", work.resolve("single")).out())
        .startsWith("Wrote 1 synthetic subject to ");
  }
}
