package org.dm1bridge.app.service.setup.study;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.cdisc.SdtmSettings;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.VisitSchedule;

/**
 * The Study page's controls, as text.
 *
 * @param values by the control's id
 * @param typedRows the rows of two boxes as they were sent, by their list
 */
record StudyForm(
    Map<String, String> values, List<Visit> visits, Map<String, List<PairRow>> typedRows) {
  static final String VISITS = "visits";
  static final String OWN_DATE = "date";

  /** With a TS parameter's code, the id of its control. */
  static final String PARAMETER = "trialSummary.";

  /** With a dictionary's name, the id of the control for its version. */
  static final String DICTIONARY = "dictionaries.";

  /** The study.yaml key that each control sets. */
  private static final Map<String, String> KEYS = new LinkedHashMap<>();

  static {
    Stream.of(
            "id",
            "title",
            "site",
            "country",
            "timezone",
            "referenceDate",
            "baselineVisit",
            "assignVisits",
            "missingDataCodes",
            "qualifiers")
        .forEach(key -> KEYS.put(key, key));
    KEYS.put("referenceDay", "referenceDate");
    KEYS.put("SSTDTC", "trialSummary");
    Stream.of("olderThan", "conditions", "minEncounters").forEach(key -> KEYS.put(key, "cohort"));
  }

  /** A row of the table of visits. One with no position is not listed. */
  public record Visit(
      String event, String position, String name, String day, boolean unscheduled) {}

  List<String> controls() {
    return Stream.concat(values.keySet().stream(), Stream.of(VISITS)).toList();
  }

  /** A control as the project's history names it. */
  static String inWords(String control) {
    return switch (control) {
      case "timezone" -> "time zone";
      case "referenceDate" -> "reference date";
      case "referenceDay" -> "the one date for everyone";
      case "baselineVisit" -> "baseline visit";
      case "missingDataCodes" -> "missing-data codes";
      case "SSTDTC" -> "start date";
      case "olderThan" -> "the cohort's age";
      case "conditions" -> "the cohort's conditions";
      case "minEncounters" -> "the cohort's number of visits";
      case "assignVisits" -> "results without a visit";
      default ->
          control.replace(PARAMETER, "the trial summary's ").replace(DICTIONARY, "the version of ");
    };
  }

  static StudyForm of(Study study, StudyYaml yaml, SdtmSettings sdtm) {
    Map<String, String> values = new LinkedHashMap<>();
    KEYS.keySet().forEach(key -> values.put(key, yaml.text(key)));
    values.put("country", Objects.toString(study.country(), ""));
    String reference = Objects.toString(study.referenceDate(), "");
    boolean day = !reference.isEmpty() && Character.isDigit(reference.charAt(0));
    values.put("referenceDate", day ? OWN_DATE : reference);
    values.put("referenceDay", day ? reference : "");
    values.put("SSTDTC", String.join(" ", study.trialSummary().getOrDefault("SSTDTC", List.of())));
    values.put("missingDataCodes", String.join("\n", yaml.texts("missingDataCodes")));
    values.put("qualifiers", study.clinicalQualifiers() ? "clinical" : "all");
    values.put("olderThan", Objects.toString(study.cohort().olderThan(), ""));
    values.put("conditions", String.join("\n", study.cohort().conditions()));
    values.put("minEncounters", Objects.toString(study.cohort().minEncounters(), ""));
    values.put("assignVisits", study.visits().assignByDate() ? "by-date" : "");
    for (String name : sdtm.dictionaries()) {
      values.put(DICTIONARY + name, Objects.toString(study.dictionaryVersion(name), ""));
    }
    Stream.concat(sdtm.parameters().stream(), study.trialSummary().keySet().stream())
        .filter(code -> !KEYS.containsKey(code))
        .sorted(Comparator.comparing(sdtm::nameOf))
        .forEachOrdered(
            code ->
                values.put(
                    PARAMETER + code,
                    String.join("\n", study.trialSummary().getOrDefault(code, List.of())).strip()));
    List<Visit> visits = new ArrayList<>();
    for (VisitSchedule.Entry entry : study.visits().entries()) {
      visits.add(
          new Visit(
              entry.event(),
              String.valueOf(visits.size() + 1),
              Objects.toString(entry.name(), ""),
              Objects.toString(entry.day(), ""),
              entry.unscheduled()));
    }
    for (String list : PairRow.LISTS) {
      values.put(list, PairRow.lines(list, PairRow.parse(list, values.getOrDefault(list, ""))));
    }
    return new StudyForm(values, visits, Map.of());
  }

  /** What was sent. A control that was not sent keeps the value that it had. */
  static StudyForm sent(Map<String, String> fields, StudyForm before) {
    Map<String, String> values = new LinkedHashMap<>();
    before
        .values
        .keySet()
        .forEach(
            key ->
                values.put(
                    key, fields.getOrDefault(key, before.get(key)).replace("\r", "").strip()));
    List<Visit> visits = new ArrayList<>();
    for (int row = 0; fields.containsKey("event-" + row); row++) {
      visits.add(
          new Visit(
              field(fields, "event", row),
              field(fields, "position", row),
              field(fields, "name", row),
              field(fields, "day", row),
              fields.containsKey("unscheduled-" + row)));
    }
    Map<String, List<PairRow>> typedRows = new LinkedHashMap<>();
    for (String list : PairRow.LISTS) {
      List<PairRow> rows = PairRow.sent(list, fields);
      typedRows.put(list, rows.isEmpty() ? before.rows(list) : rows);
      values.put(list, rows.isEmpty() ? before.get(list) : PairRow.lines(list, rows));
    }
    return new StudyForm(values, visits.isEmpty() ? before.visits : visits, typedRows);
  }

  private static String field(Map<String, String> fields, String name, int row) {
    return fields.getOrDefault(name + "-" + row, "").strip();
  }

  List<PairRow> rows(String list) {
    return typedRows.getOrDefault(list, PairRow.parse(list, get(list)));
  }

  String get(String control) {
    return values.getOrDefault(control, "");
  }

  /** The listed visits in their order, numbered from 1. Their positions must be numbers. */
  List<Visit> ordered() {
    List<Visit> ordered = new ArrayList<>();
    visits.stream()
        .filter(visit -> !visit.position.isEmpty())
        .sorted(Comparator.comparingDouble(visit -> Double.parseDouble(visit.position)))
        .forEachOrdered(
            visit ->
                ordered.add(
                    new Visit(
                        visit.event,
                        String.valueOf(ordered.size() + 1),
                        visit.name,
                        visit.day,
                        visit.unscheduled)));
    return ordered;
  }

  boolean differs(String control, StudyForm other) {
    return control.equals(VISITS)
        ? !ordered().equals(other.ordered())
        : !get(control).equals(other.get(control));
  }

  /** Puts one control's value into a study file, which has this schedule. */
  StudyYaml write(String control, StudyYaml yaml, VisitSchedule schedule) {
    if (control.equals(VISITS)) {
      return yaml.with(VISITS, entries(schedule));
    }
    String key = KEYS.getOrDefault(control, StringUtils.substringBefore(control, "."));
    if (key.equals("referenceDate")) {
      return yaml.with(key, get(get(key).equals(OWN_DATE) ? "referenceDay" : key));
    }
    boolean list =
        (control.startsWith(PARAMETER) && get(control).contains("\n"))
            || control.equals("conditions")
            || control.equals("missingDataCodes");
    Object value =
        list
            ? get(control).lines().map(String::strip).filter(line -> !line.isEmpty()).toList()
            : get(control);
    if (key.equals(control)) {
      return yaml.with(key, value);
    }
    Map<String, Object> group = yaml.map(key);
    String member = KEYS.containsKey(control) ? control : StringUtils.substringAfter(control, ".");
    if (control.startsWith(DICTIONARY)) {
      group.keySet().removeIf(name -> Study.isSameDictionary(name, member));
    }
    group.compute(member, (same, old) -> get(control).isEmpty() ? null : value);
    return yaml.with(key, group);
  }

  /** Each visit keeps its window, and its number unless it has passed another visit. */
  private List<Map<String, Object>> entries(VisitSchedule schedule) {
    List<String> was = schedule.entries().stream().map(VisitSchedule.Entry::event).toList();
    List<String> now = ordered().stream().map(Visit::event).toList();

    List<Map<String, Object>> entries = new ArrayList<>();
    boolean anyMoved = false;
    BigDecimal last = BigDecimal.ZERO;
    for (Visit visit : ordered()) {
      VisitSchedule.Entry old = schedule.entryFor(List.of(visit.event));
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("event", visit.event);
      entry.put("name", visit.name);
      entry.put("day", visit.day);
      entry.put("unscheduled", visit.unscheduled ? "true" : "");
      boolean moved =
          old != null && !precede(visit.event, was, now).equals(precede(visit.event, now, was));
      anyMoved |= moved;
      BigDecimal number = old == null || moved ? null : old.number();
      // The moved visits take the next whole numbers, which may reach this one's.
      if (number != null && (!anyMoved || number.compareTo(last) > 0)) {
        entry.put("number", number.toPlainString());
        last = number;
      } else {
        last = last.setScale(0, RoundingMode.FLOOR).add(BigDecimal.ONE);
      }
      if (old != null && old.window() != null) {
        entry.put("window", List.of(-old.window().before(), old.window().after()));
      }
      entry.values().removeIf(""::equals);
      entries.add(entry);
    }
    return entries;
  }

  /** The events that come before one in an order, of those that another order has too. */
  private static Set<String> precede(String event, List<String> order, List<String> other) {
    return order.stream()
        .takeWhile(one -> !one.equals(event))
        .filter(other::contains)
        .collect(Collectors.toSet());
  }
}
