package org.dm1bridge.sync;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.dm1bridge.testing.Needs;

/**
 * A REDCap project in memory, which answers as the API is known to. It shares no code with the
 * product.
 */
final class FakeProject {
  static final String ID = "record_id";
  static final String EVENT = "redcap_event_name";
  static final String FORM = "redcap_repeat_instrument";
  static final String INSTANCE = "redcap_repeat_instance";
  static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss");

  private static final Path SAMPLE = Needs.project("samples/registry");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> PARTS =
      List.of(
          "field_name",
          "form_name",
          "section_header",
          "field_type",
          "field_label",
          "select_choices_or_calculations",
          "field_note",
          "text_validation_type_or_show_slider_number",
          "text_validation_min",
          "text_validation_max",
          "identifier",
          "branching_logic",
          "required_field",
          "custom_alignment",
          "question_number",
          "matrix_group_name",
          "matrix_ranking",
          "field_annotation");

  private static final Set<String> SMALL =
      Set.of(
          "rarelink_1_formal_criteria",
          "rarelink_2_personal_information",
          "rarelink_6_3_measurements",
          "rarelink_7_consent");

  record Answer(int status, String body) {}

  record Row(String record, String event, String form, int instance) {}

  private record Slot(String form, String validation, List<String> codes, boolean showsZero) {}

  final int number;
  final List<Map<String, String>> metadata = new ArrayList<>();
  final Set<String> repeating = new TreeSet<>();
  final Map<String, List<String>> events = new LinkedHashMap<>();
  final Set<String> hidden = new CopyOnWriteArraySet<>();
  final Map<Row, Map<String, String>> rows =
      new ConcurrentSkipListMap<>(
          Comparator.comparing(Row::record)
              .thenComparing(Row::event)
              .thenComparing(Row::form)
              .thenComparing(Row::instance));

  /** Each import's data and each deletion that was carried out. */
  final List<String> writes = new CopyOnWriteArrayList<>();

  /** A value that the project refuses, although its dictionary does not say so. */
  String refusedValue = "(none)";

  String missingDataCodes = "";
  ZoneId zone = ZoneOffset.UTC;
  private final Map<String, Instant> changed = new ConcurrentHashMap<>();
  private final Map<String, Slot> columns = new LinkedHashMap<>();

  FakeProject(int number) {
    this.number = number;
  }

  String token() {
    return "%032X".formatted(0xA11CE0000L + number);
  }

  /** Adds a field from the dictionary's cells, in their order. */
  FakeProject field(String... cells) {
    Map<String, String> field = new LinkedHashMap<>();
    PARTS.forEach(part -> field.put(part, field.size() < cells.length ? cells[field.size()] : ""));
    metadata.add(field);
    String type = field.get("field_type");
    List<String> codes =
        List.of("dropdown", "radio", "checkbox").contains(type)
            ? Stream.of(cells[5].split("\\|"))
                .map(choice -> choice.split(",", 2)[0].strip())
                .toList()
            : List.of();
    columns.remove(cells[1] + "_complete");
    if (type.equals("checkbox")) {
      codes.forEach(
          code ->
              columns.put(
                  cells[0] + "___" + code.replace('-', '_'),
                  new Slot(cells[1], "", List.of("0", "1"), true)));
    } else if (!type.equals("descriptive") && !cells[0].equals(ID)) {
      columns.put(cells[0], new Slot(cells[1], field.get(PARTS.get(7)), codes, false));
    }
    columns.put(cells[1] + "_complete", new Slot(cells[1], "", List.of("0", "1", "2"), true));
    return this;
  }

  /** Sets the project up as RareLink's, with its evaluation cohort. This needs ../shared. */
  FakeProject rareLinkCohort() throws IOException {
    define(Needs.shared("data/rarelink/dictionary-2.0.5.csv"), form -> true);
    return enter(
        parse(Files.readString(Needs.shared("data/rarelink/cohort-redcap.json"))), record -> true);
  }

  /** Sets the project up as the sample registry, with the records that pass a test. */
  FakeProject sample(Predicate<String> wanted) throws IOException {
    return sample(SAMPLE, form -> true, wanted);
  }

  /** Sets the project up with four of the sample's forms, and these of its records. */
  FakeProject small(String... records) throws IOException {
    return sample(SAMPLE, SMALL::contains, List.of(records)::contains);
  }

  /** Sets the project up with the sample of release 1.0.0, and these of its records. */
  FakeProject releasedSample(String... records) throws IOException {
    try (FileSystem zip =
        FileSystems.newFileSystem(Needs.project("bridge-app/src/test/release-1.0.0/sample.zip"))) {
      return sample(zip.getPath("/"), form -> true, List.of(records)::contains);
    }
  }

  private FakeProject sample(Path folder, Predicate<String> forms, Predicate<String> wanted)
      throws IOException {
    define(folder.resolve("dictionary.csv"), forms);
    try (CSVParser records =
        CSVParser.parse(
            text(folder.resolve("records.csv")), CSVFormat.DEFAULT.builder().setHeader().get())) {
      return enter(
          records.stream()
              .map(CSVRecord::toMap)
              .filter(row -> row.get(FORM).isEmpty() || forms.test(row.get(FORM)))
              .toList(),
          wanted);
    }
  }

  private void define(Path dictionary, Predicate<String> forms) throws IOException {
    try (CSVParser lines =
        CSVParser.parse(
            text(dictionary), CSVFormat.DEFAULT.builder().setTrailingData(true).get())) {
      lines.stream()
          .skip(1)
          .filter(line -> forms.test(line.get(1)))
          .forEach(line -> field(line.values()));
    }
  }

  private FakeProject enter(List<Map<String, String>> export, Predicate<String> wanted) {
    for (Map<String, String> row : export) {
      repeating.add(row.get(FORM));
      if (wanted.test(row.get(ID))) {
        store(row, false);
      }
    }
    repeating.remove("");
    return age();
  }

  private static String text(Path file) throws IOException {
    return Files.readString(file).replace("\uFEFF", "");
  }

  /** Makes every change so far a month old. */
  FakeProject age() {
    changed.replaceAll((record, time) -> time.minus(Duration.ofDays(30)));
    return this;
  }

  void set(String record, String column, String text) {
    set(new Row(record, "", "", 0), column, text);
  }

  void set(Row row, String column, String text) {
    rows.computeIfAbsent(row, unused -> new ConcurrentHashMap<>())
        .compute(column, (name, old) -> text.isEmpty() ? null : text);
    changed.put(row.record(), Instant.now());
  }

  String get(String record, String column) {
    return get(new Row(record, "", "", 0), column);
  }

  String get(Row row, String column) {
    return rows.getOrDefault(row, Map.of()).getOrDefault(column, "");
  }

  /** A deletion is no change for a date range, which is the least that a client may count on. */
  boolean delete(String record) {
    return rows.keySet().removeIf(row -> row.record().equals(record));
  }

  Answer answer(Map<String, String> form) {
    boolean classic = events.isEmpty();
    return switch (form.get("content")) {
      case "project" ->
          ok(
              Map.of(
                  "project_id",
                  number,
                  "is_longitudinal",
                  classic ? 0 : 1,
                  "has_repeating_instruments_or_events",
                  repeating.isEmpty() ? 0 : 1,
                  "missing_data_codes",
                  missingDataCodes));
      case "metadata" -> ok(metadata);
      case "event" ->
          classic
              ? error(400, "You cannot export events for classic projects")
              : ok(
                  events.keySet().stream()
                      .map(
                          event ->
                              Map.of("unique_event_name", event, "event_name", event, "arm_num", 1))
                      .toList());
      case "formEventMapping" ->
          classic
              ? error(400, "You cannot export form/event mappings for classic projects")
              : ok(
                  events.entrySet().stream()
                      .flatMap(
                          event ->
                              event.getValue().stream()
                                  .map(
                                      name ->
                                          Map.of(
                                              "unique_event_name", event.getKey(), "form", name)))
                      .toList());
      case "record" ->
          "delete".equals(form.get("action"))
              ? deleteByApi(form)
              : form.containsKey("data") ? importRows(form) : export(form);
      // The user has no Design or Logging rights.
      default -> error(403, "You do not have the privileges for this");
    };
  }

  static List<String> list(Map<String, String> form, String name) {
    return form.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(name + "["))
        .map(Map.Entry::getValue)
        .toList();
  }

  Answer export(Map<String, String> form) {
    List<String> records = list(form, "records");
    List<String> fields = list(form, "fields");
    LocalDateTime begin =
        form.containsKey("dateRangeBegin")
            ? LocalDateTime.parse(form.get("dateRangeBegin"), TIME)
            : LocalDateTime.MIN;
    List<Map<String, Object>> exported = new ArrayList<>();
    rows.forEach(
        (row, cells) -> {
          if ((records.isEmpty() || records.contains(row.record()))
              && LocalDateTime.ofInstant(changed.get(row.record()), zone).isAfter(begin)) {
            Map<String, Object> line = new LinkedHashMap<>(Map.of(ID, row.record()));
            if (!events.isEmpty()) {
              line.put(EVENT, row.event());
            }
            if (!repeating.isEmpty()) {
              line.put(FORM, row.form());
              line.put(INSTANCE, row.instance() == 0 ? "" : (Object) row.instance());
            }
            columns.forEach(
                (name, slot) -> {
                  if (!hidden.contains(name) && (fields.isEmpty() || fields.contains(name))) {
                    line.put(
                        name,
                        cells.getOrDefault(
                            name, slot.showsZero() && belongs(slot, row) ? "0" : ""));
                  }
                });
            exported.add(line);
          }
        });
    return ok(exported);
  }

  private boolean belongs(Slot slot, Row row) {
    return (events.isEmpty() || events.getOrDefault(row.event(), List.of()).contains(slot.form()))
        && row.form().equals(repeating.contains(slot.form()) ? slot.form() : "");
  }

  private Answer importRows(Map<String, String> form) {
    List<Map<String, String>> sent = parse(form.get("data"));
    List<String> errors = new ArrayList<>();
    for (Map<String, String> row : sent) {
      for (Map.Entry<String, String> cell : row.entrySet()) {
        Slot slot = columns.get(cell.getKey());
        if (slot == null && !List.of(ID, EVENT, FORM, INSTANCE).contains(cell.getKey())) {
          return error(
              400,
              "The following fields were not found in the project as real data fields: "
                  + cell.getKey());
        }
        if (slot != null
            && !cell.getValue().isEmpty()
            && !(belongs(slot, keyOf(row)) && isValid(slot, cell.getValue()))) {
          errors.add(
              CSVFormat.DEFAULT
                  .builder()
                  .setQuoteMode(QuoteMode.ALL)
                  .get()
                  .format(
                      row.get(ID),
                      cell.getKey(),
                      cell.getValue(),
                      "The value you provided could not be validated"));
        }
      }
    }
    if (!errors.isEmpty()) {
      return error(400, String.join("\n", errors));
    }
    // The worst that "overwrite" can mean: a column that any row names is blank in those that do
    // not.
    sent.forEach(
        row ->
            sent.forEach(other -> other.keySet().forEach(column -> row.putIfAbsent(column, ""))));
    sent.forEach(row -> store(row, "overwrite".equals(form.get("overwriteBehavior"))));
    writes.add(form.get("data"));
    return ok(Map.of("count", sent.stream().map(row -> row.get(ID)).distinct().count()));
  }

  private boolean isValid(Slot slot, String text) {
    return !text.equals(refusedValue)
        && (slot.codes().isEmpty() || slot.codes().contains(text))
        && text.matches(
            switch (slot.validation()) {
              case "date_ymd" -> "\\d{4}-\\d\\d-\\d\\d";
              case "integer" -> "-?\\d+";
              case "number" -> "-?\\d*\\.?\\d+";
              case "number_1dp" -> "-?\\d+\\.\\d";
              default -> "(?s).*";
            });
  }

  private void store(Map<String, String> row, boolean overwrite) {
    row.forEach(
        (column, text) -> {
          if (columns.containsKey(column) && (overwrite || !text.isEmpty())) {
            set(keyOf(row), column, text);
          }
        });
  }

  private Answer deleteByApi(Map<String, String> form) {
    String record = form.get("records[0]");
    boolean found =
        form.containsKey("instrument")
            ? rows.remove(
                    new Row(
                        record,
                        form.getOrDefault("event", ""),
                        form.get("instrument"),
                        Integer.parseInt(form.get("repeat_instance"))))
                != null
            : delete(record);
    if (!found) {
      return error(
          400,
          "One or more of the records provided cannot be deleted because they do not exist in the project.");
    }
    writes.add("delete " + record + " " + form.getOrDefault("instrument", ""));
    return new Answer(200, "1");
  }

  private static Row keyOf(Map<String, String> row) {
    return new Row(
        row.get(ID),
        row.getOrDefault(EVENT, ""),
        row.getOrDefault(FORM, ""),
        Integer.parseInt("0" + row.getOrDefault(INSTANCE, "")));
  }

  static List<Map<String, String>> parse(String json) {
    try {
      return JSON.readValue(json, new TypeReference<List<Map<String, String>>>() {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Answer ok(Object body) {
    return new Answer(200, JSON.valueToTree(body).toString());
  }

  static Answer error(int status, String message) {
    return new Answer(status, JSON.createObjectNode().put("error", message).toString());
  }
}
