package org.dm1bridge.app.fieldmap;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A random REDCap project with its field map and records, in every shape that a map covers. */
final class GeneratedProject {
  private static final List<String> KEYS =
      List.of(
          "record_id", "redcap_event_name", "redcap_repeat_instrument", "redcap_repeat_instance");
  private static final List<String> EVENTS = List.of("baseline_arm_1", "month_6_arm_1");
  private static final List<String> TESTS =
      List.of(
          "LB[SODIUM]",
          "LB[CK]",
          "LB[loinc#718-7]",
          "LB[Titin fragment]",
          "VS[WEIGHT]",
          "EG[QRSAG]",
          "FT[Fist opening]");
  private static final List<String> TERMS =
      List.of(
          "MH[Asthma]",
          "MH[snomed#193570009]",
          "CM[Mexiletine]",
          "PR[Pacemaker]",
          "SU[Tobacco]",
          "HO[Hospital stay]",
          "CE[Fall]");
  private static final String NO_YES = "1, Yes | 0, No | 7, Oui | 9, Unknown";

  private record Field(
      String name,
      String form,
      String type,
      String choices,
      String validation,
      String branching,
      List<String> values) {}

  private final Random random;
  private final List<Field> fields = new ArrayList<>();
  private final List<List<String>> map = new ArrayList<>();
  private final Map<String, Boolean> repeats = new LinkedHashMap<>();
  private String form = "";

  GeneratedProject(long seed) {
    random = new Random(seed);
    List<Runnable> shapes =
        List.of(
            this::wide,
            this::longForm,
            this::history,
            this::checkbox,
            this::numberedSet,
            this::adverseEvent);
    for (int i = 0; i < 6; i++) {
      form = "form" + (char) ('a' + i);
      repeats.put(form, i > 0 && random.nextBoolean());
      if (i == 0) {
        demographics();
      }
      shapes.get(i).run();
      pick(shapes).run();
      text("", "", "", "Cold hands", "=1+1");
    }
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  /** Adds a field. One in ten is left out of the map, which must not harm its neighbours. */
  private String add(
      String type,
      String choices,
      String validation,
      String branching,
      List<String> values,
      String target,
      String unit,
      String terms) {
    int number = fields.size();
    String name = "q" + (char) ('a' + number / 26) + (char) ('a' + number % 26);
    fields.add(new Field(name, form, type, choices, validation, branching, values));
    if (random.nextInt(10) > 0) {
      map.add(List.of(name, target, unit, terms));
    }
    return name;
  }

  private void text(String target, String validation, String unit, String... values) {
    add("text", "", validation, "", List.of(values), target, unit, "");
  }

  private String choice(String type, String target, String choices, String terms) {
    List<String> codes =
        Stream.of(choices.split(" \\| ", -1))
            .map(choice -> choice.substring(0, choice.indexOf(',')))
            .toList();
    return add(type, choices, "", "", codes, target, "", terms);
  }

  private void other(String target, String branching) {
    add(
        "text",
        "",
        "",
        branching,
        List.of("Gout", "Asthma", "none", "Kopfweh, stark"),
        target,
        "",
        "");
  }

  private void date(String target) {
    switch (random.nextInt(4)) {
      case 0 -> text(target, "date_ymd", "", "2021-03-04", "2022-12-31");
      case 1 ->
          text(
              target,
              "",
              "",
              "2019",
              "03/2019",
              "4.3.2020",
              "5-MAR-2020",
              "XX/2018",
              "Mai 2020",
              "last spring",
              "2021-02-30");
      case 2 -> {
        text(target, "date_dmy", "", "2021-03-28", "2022-10-30");
        text(target, "time", "", "00:00", "02:30", "23:59");
      }
      default -> {
        text(target, "integer", "day", "05", "31", "99");
        add(
            "dropdown",
            "1, January | 2, February | 99, Unknown",
            "",
            "",
            List.of("1", "2", "99"),
            target,
            "month",
            "");
        text(target, "integer", "year", "2018", "2022", "9999");
      }
    }
  }

  private void demographics() {
    choice("radio", "DM.SEX", "1, Male | 2, Female | 3, Weiblich | 9, Unknown", "");
    choice("checkbox", "DM.RACE", "1, White | 2, Asian | 3, Other | 4, Martian", "");
    choice("radio", "DM.DTHFL", NO_YES, "");
    text("DM.DTHDTC", "date_ymd", "", "2023-05-06");
    text("DM.AGE", "integer", "years", "41", "42");
    text("SUPPDM.HAND", "", "", "left", "right");
  }

  private void wide() {
    String test = pick(TESTS);
    String prefix = test.substring(0, 2);
    date(prefix + "." + prefix + "DTC");
    for (int trial = random.nextInt(2); trial < 2; trial++) {
      text(
          test + "." + prefix + "ORRES",
          "",
          pick(List.of("", "mmol/l", "kg")),
          "4.50",
          "098",
          "4,5",
          "<0.1",
          "1,234",
          "haemolysed",
          "-0");
    }
    choice("radio", test + "." + prefix + "ORRES", "1, < | 2, = | 3, ≥", "");
    choice(
        "radio",
        test + "." + prefix + "ORRESU",
        "1, mg/dl | 2, mg/dL | 3, furlongs | 9, Other",
        "9=");
    text(test + "." + prefix + "ORNRHI", "", "", "5.0", "high");
    choice("radio", test + "." + prefix + "NRIND", "h, High | l, Low | x, Odd", "");
    choice("radio", test + "." + prefix + "STAT", "1, Yes | 0, No", "1= | 0=NOT DONE");
  }

  private void longForm() {
    text("LB.LBTEST", "", "", "Glucose", "natrium", "SODIUM", "Own assay", "unknown");
    text("LB.LBORRES", "number", "", "99", "0.50");
    text("LB.LBORRESU", "", "", "mg/dl", "µmol/l", "{score}");
  }

  private void history() {
    String term = pick(TERMS);
    String prefix = term.substring(0, 2);
    choice("radio", term + "." + prefix + "OCCUR", NO_YES, "");
    date(term + "." + prefix + "STDTC");
    choice("radio", term + "." + prefix + "ONGO", "1, Yes | 0, No", "");
  }

  private void checkbox() {
    String name =
        choice(
            "checkbox",
            "MH.MHTERM",
            "195967001, Asthma | 73211009, Diabetes | 8, Other | 0, None",
            "");
    other("MH.MHTERM", "[" + name + "(8)] = '1'");
  }

  private void numberedSet() {
    for (int i = 0; i < 2; i++) {
      String name =
          choice(
              "dropdown",
              "CM.CMTRT",
              "1, Mexiletine | 2, Asthma | 3, Mexitil | 99, Other",
              "3=Mexiletine");
      other("CM.CMTRT", "[" + name + "] = '99'");
      text("CM.CMDOSE", "", "mg", "100", "0,5", "a pinch");
      choice("radio", "CM.CMDOSFRQ", "1, Twice a day | 2, PRN | 3, At full moon", "");
      date("CM.CMSTDTC");
      date("CM.CMENDTC");
      text("CM.CMDUR", "", "weeks", "4", "P3D", "long");
    }
  }

  private void adverseEvent() {
    choice("dropdown", "AE.AETERM", "10019211, Headache | 10028813, Nausea", "");
    choice("radio", "AE.AESEV", "1, Mild | 3, Severe | 4, Fatal | 5, Grade 5", "4=SEVERE");
    choice("radio", "AE.AESER", NO_YES, "");
    choice("radio", "AE.AESHOSP", NO_YES, "");
    choice("checkbox", "AE.AEACNOTH", "1, Rest | 2, Drug given", "");
    date("AE.AESTDTC");
  }

  /**
   * Writes the dictionary, the map and the records, and returns how many values the records have.
   */
  int write(Path folder) throws IOException {
    List<List<String>> dictionary = new ArrayList<>();
    dictionary.add(
        List.of(
            "field_name",
            "form_name",
            "field_type",
            "field_label",
            "select_choices_or_calculations",
            "text_validation_type_or_show_slider_number",
            "branching_logic"));
    dictionary.add(List.of("record_id", "forma", "text", "Record ID", "", "", ""));
    fields.forEach(
        field ->
            dictionary.add(
                List.of(
                    field.name,
                    field.form,
                    field.type,
                    "Item " + field.name,
                    field.choices,
                    field.validation,
                    field.branching)));
    save(folder.resolve("dictionary.csv"), dictionary);
    save(
        folder.resolve("fields.csv"),
        Stream.concat(Stream.of(List.of("field", "target", "unit", "choices")), map.stream())
            .toList());
    Files.writeString(
        folder.resolve("study.yaml"), "timezone: " + pick(List.of("UTC", "America/Lima")) + "\n");
    List<List<String>> records = new ArrayList<>();
    records.add(
        Stream.concat(KEYS.stream(), fields.stream().flatMap(GeneratedProject::columns)).toList());
    for (int subject = 1; subject <= 8; subject++) {
      for (String event : EVENTS) {
        records.add(row(List.of("" + subject, event, "", ""), name -> !repeats.get(name)));
        for (String repeating : repeats.keySet()) {
          for (int instance = 1; repeats.get(repeating) && instance <= 2; instance++) {
            records.add(
                row(List.of("" + subject, event, repeating, "" + instance), repeating::equals));
          }
        }
      }
    }
    save(folder.resolve("records.csv"), records);
    return (int)
        records.stream()
            .skip(1)
            .flatMap(row -> row.stream().skip(KEYS.size()))
            .filter(cell -> !cell.isEmpty())
            .count();
  }

  private static Stream<String> columns(Field field) {
    return field.type.equals("checkbox")
        ? field.values.stream().map(code -> field.name + "___" + code)
        : Stream.of(field.name);
  }

  private List<String> row(List<String> keys, Predicate<String> hasForm) {
    List<String> row = new ArrayList<>(keys);
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      // A form's last field is always filled in, since REDCap cannot tell an empty form from none.
      boolean last = i + 1 == fields.size() || !fields.get(i + 1).form.equals(field.form);
      columns(field)
          .forEach(
              column ->
                  row.add(
                      !hasForm.test(field.form)
                          ? ""
                          : field.type.equals("checkbox")
                              ? pick(List.of("0", "1"))
                              : last || random.nextInt(4) > 0 ? pick(field.values) : ""));
    }
    return row;
  }

  private static void save(Path file, List<List<String>> rows) throws IOException {
    try (CSVPrinter csv = new CSVPrinter(Files.newBufferedWriter(file), CSVFormat.RFC4180)) {
      csv.printRecords(rows);
    }
  }
}
