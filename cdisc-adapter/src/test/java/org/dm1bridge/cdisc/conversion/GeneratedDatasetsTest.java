package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.io.FileUtils;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Output;

/** Datasets of each class with cells drawn at random, through FHIR and back. */
class GeneratedDatasetsTest {
  private static final List<String> DATES =
      List.of(
          "",
          "2024",
          "2024-03",
          "2024-03-05",
          "2024-03-09T08:15",
          "2024-02-29T23:59:30",
          "2003---15");
  private static final List<String> UNITS = List.of("", "mg", "mL", "Gy", "CIGARETTE", "mmol/L");

  private static final Map<String, List<String>> SHARED =
      ImmutableMap.of(
          "--CAT",
          List.of("", "FIRST", "second kind"),
          "VISITNUM",
          List.of("", "1", "2.5"),
          "EPOCH",
          List.of("", "TREATMENT"),
          "--DTC",
          DATES,
          "--STAT",
          List.of("", "", "", "NOT DONE"),
          "--REASND",
          List.of("", "", "Forgot"),
          "--OWNVAR",
          List.of("", "own value"));
  private static final Map<String, List<String>> SPAN =
      ImmutableMap.of(
          "--DECOD",
          List.of("", "CODED  TERM"),
          "--OCCUR",
          List.of("", "Y", "N", "U", "NA"),
          "--STDTC",
          DATES,
          "--ENDTC",
          DATES,
          "--STDY",
          List.of("", "-3", "5"),
          "--ENRF",
          List.of("", "ONGOING"),
          "--LOC",
          List.of("", "ARM", "left foot"));
  private static final Map<String, List<String>> FINDINGS =
      ImmutableMap.of(
          "--TESTCD",
          List.of("ALPHA", "B_2", ""),
          "--TEST",
          List.of("Some test", ""),
          "--ORRES",
          List.of("", "0", "1.50", "<5", "007", "NA", "2-5", "Not seen"),
          "--ORRESU",
          UNITS,
          "--ORNRLO",
          List.of("", "1", "low"),
          "--STRESC",
          List.of("", "1.5", "N"),
          "--STRESN",
          List.of("", "1.5"),
          "--LAT",
          List.of("", "LEFT", "BILATERAL"));
  private static final Map<String, List<String>> INTERVENTIONS =
      ImmutableMap.of(
          "--TRT",
          List.of("Some agent", "PLACEBO", ""),
          "--MOOD",
          List.of("", "SCHEDULED", "PERFORMED"),
          "--DOSE",
          List.of("", "0", "2.5"),
          "--DOSTXT",
          List.of("", "1-2"),
          "--DOSU",
          UNITS,
          "--DOSFRQ",
          List.of("", "QD", "PRN", "now and then"),
          "--ROUTE",
          List.of("", "ORAL", "INTRATHECAL", "by mouth"),
          "--INDC",
          List.of("", "Pain"));

  @Property(tries = 2, seed = "17", shrinking = ShrinkingMode.OFF)
  void everyRowComesBack(@ForAll Random random) throws IOException {
    Path temp = Files.createTempDirectory("generated");
    try {
      Path input =
          Datasets.folder(
              temp.resolve("in"),
              "dm.csv",
              "STUDYID,DOMAIN,USUBJID,SUBJID,RFSTDTC,SEX\nS,DM,S-0,0,2024-03-01,F\nS,DM,S-1,1,,M\n",
              "sv.csv",
              "STUDYID,DOMAIN,USUBJID,VISITNUM,VISIT,SVSTDTC\nS,SV,S-0,1,DAY 1,2024-03-01\n");
      Map<String, List<Map<String, String>>> datasets = new TreeMap<>();
      for (String name : List.of("IS", "IE", "XF", "XFAB")) {
        datasets.put(name, rows(name, List.of(FINDINGS), random));
      }
      for (String name : List.of("SR", "XO")) {
        datasets.put(name, rows(name, List.of(FINDINGS, Map.of("--OBJ", List.of("RASH"))), random));
      }
      for (String name : List.of("DV", "BE", "XE")) {
        datasets.put(
            name, rows(name, List.of(Map.of("--TERM", List.of("Some event", "")), SPAN), random));
      }
      for (String name : List.of("EX", "EC", "SU", "DX", "XI")) {
        datasets.put(name, rows(name, List.of(INTERVENTIONS, SPAN), random));
      }
      for (Map.Entry<String, List<Map<String, String>>> dataset : datasets.entrySet()) {
        String header = String.join(",", dataset.getValue().get(0).keySet());
        Datasets.folder(
            input,
            dataset.getKey() + ".csv",
            dataset.getValue().stream()
                .map(row -> String.join(",", row.values()))
                .collect(Collectors.joining("\n", header + "\n", "\n")));
      }
      Output fhir = Conversions.convert(input, "fhir", temp.resolve("fhir"));
      Datasets again = Conversions.sdtmDespiteErrors(fhir.folder(), temp.resolve("again"));
      datasets.forEach(
          (name, rows) -> {
            List<Map<String, String>> back = again.rows(name.toLowerCase(Locale.ROOT));
            assertThat(back).as(name).hasSameSizeAs(rows);
            for (int i = 0; i < rows.size(); i++) {
              assertThat(filled(back.get(i))).isEqualTo(filled(rows.get(i)));
            }
          });
    } finally {
      FileUtils.deleteDirectory(temp.toFile());
    }
  }

  private static List<Map<String, String>> rows(
      String name, List<Map<String, List<String>>> variables, Random random) {
    String domain = name.substring(0, 2);
    List<Map<String, String>> rows = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      Map<String, String> row =
          new LinkedHashMap<>(
              ImmutableMap.of(
                  "STUDYID",
                  "S",
                  "DOMAIN",
                  domain,
                  "USUBJID",
                  "S-" + i / 20,
                  domain + "SEQ",
                  Integer.toString(100 * name.length() + i)));
      Stream.concat(variables.stream(), Stream.of(SHARED))
          .forEach(
              group ->
                  group.forEach(
                      (variable, values) ->
                          row.put(
                              variable.replace("--", domain),
                              values.get(random.nextInt(values.size())))));
      rows.add(row);
    }
    return rows;
  }

  private static Map<String, String> filled(Map<String, String> row) {
    return new TreeMap<>(
        Maps.filterValues(Maps.transformValues(row, String::strip), text -> !text.isEmpty()));
  }
}
