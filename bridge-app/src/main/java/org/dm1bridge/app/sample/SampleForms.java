package org.dm1bridge.app.sample;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.redcap.BuiltInDictionary;
import org.jspecify.annotations.Nullable;

/**
 * Fills in REDCap forms for a subject's occasions, as cells.csv says. A fact that is named like a
 * field of the form fills it too.
 */
final class SampleForms {
  private static final List<String> REPEAT_COLUMNS =
      List.of("redcap_repeat_instrument", "redcap_repeat_instance");
  private static final String COMPLETE = "2";

  /**
   * A row of cells.csv. Each of its values is split at the braces, so that the odd parts name
   * facts.
   */
  private record CellRule(int column, String when, boolean unless, List<List<String>> values) {
    boolean holds(Map<String, String> facts) {
      return when.isEmpty() || facts.containsKey(when) != unless;
    }

    /** The value, or "" if it names a fact that does not hold. */
    String draw(Map<String, String> facts, Random random) {
      List<String> parts = values.get(values.size() == 1 ? 0 : random.nextInt(values.size()));
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < parts.size(); i++) {
        String part = i % 2 == 0 ? parts.get(i) : facts.get(parts.get(i));
        if (part == null) {
          return "";
        }
        text.append(part);
      }
      return text.toString();
    }
  }

  /** A form's fields are the columns from {@code first} up to its status. */
  private record Form(String name, boolean repeats, int first, int status) {}

  private final List<String> columns = new ArrayList<>();
  private final Map<String, Map<Form, List<CellRule>>> byOccasion = new HashMap<>();
  private final Map<String, Form> forms = new LinkedHashMap<>();
  private final Set<String> measures;

  SampleForms(MappingFiles files, BuiltInDictionary dictionary) {
    for (BuiltInDictionary.Form form : dictionary.forms()) {
      int first = Math.max(columns.size(), 1 + REPEAT_COLUMNS.size());
      for (String field : form.fields()) {
        columns.add(field);
        columns.addAll(columns.size() == 1 ? REPEAT_COLUMNS : List.of());
      }
      forms.put(form.name(), new Form(form.name(), form.repeats(), first, columns.size()));
      columns.add(form.name() + "_complete");
    }
    measures =
        files.rows("sample/measures.csv").stream()
            .map(row -> row.get("name"))
            .collect(Collectors.toSet());
    for (TableRow row : files.rows("sample/cells.csv")) {
      Form form = forms.get(row.get("form"));
      int column = columns.indexOf(row.get("field"));
      if (form == null || column < form.first() || column >= form.status()) {
        throw row.mistake("field", "the form has no such field.");
      }
      String when = row.get("when");
      List<List<String>> values =
          Stream.of(row.get("value").split("\\|", -1))
              .map(value -> List.of(value.split("[{}]", -1)))
              .toList();
      byOccasion
          .computeIfAbsent(row.get("occasion"), kind -> new LinkedHashMap<>())
          .computeIfAbsent(form, key -> new ArrayList<>())
          .add(new CellRule(column, when.replace("!", ""), when.startsWith("!"), values));
    }
  }

  String header() {
    return String.join(",", columns) + "\n";
  }

  /**
   * A record's lines of CSV in REDCap's order: the single forms, and then each repeating form's
   * instances.
   */
  String rows(String id, List<Occasion> occasions, Random random) {
    @Nullable String[] single = new String[columns.size()];
    Map<Form, List<@Nullable String[]>> instances = new HashMap<>();
    for (Occasion occasion : occasions) {
      byOccasion
          .getOrDefault(occasion.kind(), Map.of())
          .forEach(
              (form, rules) -> {
                @Nullable String[] cells = form.repeats() ? new String[columns.size()] : single;
                if (fill(cells, form, rules, occasion.facts(), random) && form.repeats()) {
                  instances.computeIfAbsent(form, key -> new ArrayList<>()).add(cells);
                }
              });
    }
    StringBuilder text = new StringBuilder();
    append(text, id, single);
    for (Form form : forms.values()) {
      int instance = 0;
      for (@Nullable String[] cells : instances.getOrDefault(form, List.of())) {
        cells[1] = form.name();
        cells[2] = Integer.toString(++instance);
        append(text, id, cells);
      }
    }
    return text.toString();
  }

  /** Whether there was anything to fill in. A form for a measure that was not taken stays empty. */
  private boolean fill(
      @Nullable String[] cells,
      Form form,
      List<CellRule> rules,
      Map<String, String> facts,
      Random random) {
    boolean filled = false;
    for (CellRule rule : rules) {
      if (cells[rule.column()] == null && rule.holds(facts)) {
        String text = rule.draw(facts, random);
        if (text.isEmpty()
            && rule.values().get(0).size() > 1
            && measures.contains(rule.values().get(0).get(1))) {
          return false;
        }
        cells[rule.column()] = text;
        filled |= !text.isEmpty();
      }
    }
    for (int column = form.first(); column < form.status(); column++) {
      cells[column] = cells[column] != null ? cells[column] : facts.get(columns.get(column));
    }
    cells[form.status()] = filled ? COMPLETE : "0";
    return filled;
  }

  private static void append(StringBuilder text, String id, @Nullable String[] cells) {
    text.append(id);
    for (int column = 1; column < cells.length; column++) {
      String cell = cells[column];
      text.append(',');
      if (cell != null) {
        text.append(
            cell.indexOf(',') < 0 && cell.indexOf('"') < 0
                ? cell
                : '"' + cell.replace("\"", "\"\"") + '"');
      }
    }
    text.append('\n');
  }
}
