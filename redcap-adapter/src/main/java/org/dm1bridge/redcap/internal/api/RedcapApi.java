package org.dm1bridge.redcap.internal.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Preconditions;
import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.table.CellText;
import org.dm1bridge.redcap.internal.api.RedcapException.Remedy;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.jspecify.annotations.Nullable;

/** One project's API. Reading needs export rights only. One thread uses it at a time. */
public final class RedcapApi {
  private static final DateTimeFormatter SERVER_TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);
  private static final String EVENT_NAME = "unique_event_name";
  private static final ZoneOffset WESTMOST = ZoneOffset.ofHours(-12);

  /** PHP drops form parameters after the thousandth. */
  private static final int MOST_RECORDS = 500;

  private final RedcapTransport transport;
  private final int batchSize;
  private final RemoteProject project;

  /** Connects, and reads the project's structure. */
  public RedcapApi(RedcapTransport transport, int batchSize) {
    this.transport = transport;
    this.batchSize = Math.min(batchSize, MOST_RECORDS);
    project = describe();
  }

  public RemoteProject project() {
    return project;
  }

  private List<Map<String, String>> list(String content) {
    return transport.post(Map.of("content", content), ReplyParser::rows);
  }

  private RemoteProject describe() {
    Map<String, String> info = transport.post(Map.of("content", "project"), RedcapApi::projectInfo);
    List<Field> fields =
        list("metadata").stream()
            .map(RedcapApi::field)
            .filter(field -> !field.name().isEmpty())
            .toList();
    if (fields.isEmpty()) {
      throw new RedcapException(Remedy.NONE, "REDCap sent an empty data dictionary.");
    }
    ProjectSetup setup = new ProjectSetup();
    setup.missingDataCodes.putAll(
        ChoiceList.parse(
            info.getOrDefault("missing_data_codes", "").replace("\\n", "|").replace('\n', '|')));
    // A classic project answers these with an error.
    if ("1".equals(info.get("is_longitudinal"))) {
      for (Map<String, String> event : list("event")) {
        setup.events.put(event.getOrDefault(EVENT_NAME, ""), event.getOrDefault("event_name", ""));
      }
      for (Map<String, String> form : list("formEventMapping")) {
        setup.addForm(form.getOrDefault(EVENT_NAME, ""), form.getOrDefault("form", ""));
      }
    }
    boolean repeats = "1".equals(info.get("has_repeating_instruments_or_events"));
    boolean known = !repeats || readRepeats(setup);
    Project.Layout layout =
        new Project.Layout(setup.events, setup.eventForms, setup.missingDataCodes, repeats, false);
    return new RemoteProject(
        info.getOrDefault("project_id", ""), new Project(fields, layout), known ? setup : null);
  }

  private static Map<String, String> projectInfo(String body) {
    List<Map<String, String>> rows =
        body.startsWith("{")
            ? List.of(ReplyParser.texts(ReplyParser.json(body)))
            : ReplyParser.rows(body);
    return rows.stream()
        .filter(row -> row.containsKey("project_id"))
        .findFirst()
        .orElseThrow(ReplyParser::garbled);
  }

  private boolean readRepeats(ProjectSetup setup) {
    try {
      for (Map<String, String> row : list("repeatingFormsEvents")) {
        setup.addRepeat(row.getOrDefault("event_name", ""), row.getOrDefault("form_name", ""));
      }
      return !setup.repeating.isEmpty();
    } catch (RedcapException needsDesignRights) {
      if (needsDesignRights.remedy() == Remedy.RETRY) {
        throw needsDesignRights;
      }
      return false;
    }
  }

  private static Field field(Map<String, String> row) {
    Map<FieldAttribute, String> attributes = new EnumMap<>(FieldAttribute.class);
    for (FieldAttribute attribute : FieldAttribute.values()) {
      attributes.put(attribute, CellText.clean(row.getOrDefault(attribute.apiName(), "")));
    }
    return new Field(attributes);
  }

  /** Every record's id, once. */
  public Set<String> ids() {
    return ids(exportOf(List.of(project.idField())));
  }

  private Set<String> ids(Map<String, String> parameters) {
    Set<String> ids = new LinkedHashSet<>();
    transport.post(parameters, ReplyParser::rows).forEach(row -> ids.add(project.recordOf(row)));
    ids.remove("");
    return ids;
  }

  /**
   * The records that may have been created or changed since a time.
   *
   * @param zone the server's, or null if it may be any
   */
  public Set<String> changedSince(Instant time, @Nullable ZoneId zone) {
    Map<String, String> parameters = exportOf(List.of(project.idField()));
    parameters.put("dateRangeBegin", earliestLocal(time.minus(transport.clockBehind()), zone));
    return ids(parameters);
  }

  /**
   * The earliest that the server's clock has shown since a time, though it was put back for winter.
   */
  static String earliestLocal(Instant time, @Nullable ZoneId zone) {
    LocalDateTime local = LocalDateTime.ofInstant(time, zone == null ? WESTMOST : zone);
    ZoneOffsetTransition change = zone == null ? null : zone.getRules().nextTransition(time);
    return SERVER_TIME.format(
        change == null ? local : Comparators.min(local, change.getDateTimeAfter()));
  }

  private static Map<String, String> exportOf(List<String> fields) {
    Map<String, String> parameters =
        new LinkedHashMap<>(Map.of("content", "record", "type", "flat", "rawOrLabel", "raw"));
    putAll(parameters, "fields", fields);
    return parameters;
  }

  private static void putAll(Map<String, String> parameters, String name, List<String> values) {
    for (int i = 0; i < values.size(); i++) {
      parameters.put(name + "[" + i + "]", values.get(i));
    }
  }

  /**
   * Exports records whole, in batches, and gives each row by column.
   *
   * @return why each record that could not be exported was not, by id
   */
  public Map<String, String> export(Collection<String> ids, Consumer<Map<String, String>> rows) {
    Map<String, String> parameters = exportOf(List.of());
    parameters.put("exportSurveyFields", "true");
    parameters.put("exportDataAccessGroups", "true");
    return export(ids, batchSize, parameters, rows);
  }

  /**
   * Exports only the status of each form, which shows the events and instances that records have.
   */
  public void exportOutline(Collection<String> ids, Consumer<Map<String, String>> rows) {
    List<String> fields = new ArrayList<>(List.of(project.idField()));
    project.dictionary().forms().forEach(form -> fields.add(form + ExportColumn.STATUS_SUFFIX));
    export(ids, MOST_RECORDS, exportOf(fields), rows);
  }

  private Map<String, String> export(
      Collection<String> ids,
      int size,
      Map<String, String> options,
      Consumer<Map<String, String>> rows) {
    Map<String, String> missed = new LinkedHashMap<>();
    Deque<List<String>> batches =
        new ArrayDeque<>(Lists.partition(ids.stream().distinct().toList(), size));
    int refusalsInARow = 0;
    while (!batches.isEmpty()) {
      List<String> batch = batches.removeFirst();
      Map<String, String> parameters = new LinkedHashMap<>(options);
      putAll(parameters, "records", batch);
      try {
        Set<String> wanted = Set.copyOf(batch);
        Set<String> unseen = new LinkedHashSet<>(batch);
        for (Map<String, String> row : transport.post(parameters, ReplyParser::rows)) {
          if (wanted.contains(project.recordOf(row))) {
            unseen.remove(project.recordOf(row));
            rows.accept(row);
          }
        }
        unseen.forEach(
            id -> missed.put(id, "REDCap lists this record, but exported nothing for it."));
        refusalsInARow = 0;
      } catch (RedcapException e) {
        // Halving reaches one record within ten requests. Past twice that, the fault is no
        // record's.
        if (!e.isAboutRecords() || ++refusalsInARow > 20) {
          throw e;
        }
        if (batch.size() == 1) {
          missed.put(batch.get(0), String.valueOf(e.getMessage()));
        } else {
          batches.addFirst(batch.subList(batch.size() / 2, batch.size()));
          batches.addFirst(batch.subList(0, batch.size() / 2));
        }
      }
    }
    return missed;
  }

  /**
   * Imports rows that name their record, event and instance. With {@code erase}, blanks clear
   * cells.
   */
  void importRows(List<Map<String, String>> rows, boolean erase) {
    long records = rows.stream().map(project::recordOf).distinct().count();
    Map<String, String> parameters = new HashMap<>(Map.of("content", "record", "type", "flat"));
    parameters.putAll(
        Map.of("forceAutoNumber", "false", "dateFormat", "YMD", "returnContent", "count"));
    parameters.put("overwriteBehavior", erase ? "overwrite" : "normal");
    parameters.put("data", ReplyParser.JSON.valueToTree(rows).toString());
    long counted = transport.post(parameters, RedcapApi::count);
    if (counted != records) {
      String imported = counted + (counted == 1 ? " imported record" : " imported records");
      String sent = records + (records == 1 ? " was sent." : " were sent.");
      throw new RedcapException(Remedy.SPLIT, "REDCap counted " + imported + " where " + sent);
    }
  }

  /** Deletes a record in every arm. */
  public void delete(String record) {
    transport.post(deletionOf(record), RedcapApi::count);
  }

  /** Deletes one instance of a repeating form. */
  public void delete(String record, RowKey instance) {
    // Without both of these, REDCap would delete far more.
    Preconditions.checkArgument(!instance.instrument().isEmpty() && !instance.instance().isEmpty());
    Map<String, String> parameters = deletionOf(record);
    parameters.put("instrument", instance.instrument());
    parameters.put("repeat_instance", instance.instance());
    if (!instance.event().isEmpty()) {
      parameters.put("event", instance.event());
    }
    transport.post(parameters, RedcapApi::count);
  }

  private static Map<String, String> deletionOf(String record) {
    return new HashMap<>(Map.of("content", "record", "action", "delete", "records[0]", record));
  }

  private static long count(String body) {
    JsonNode reply = ReplyParser.json(body);
    String count = (reply.isObject() ? reply.path("count") : reply).asText();
    if (!count.matches("\\d{1,9}")) {
      throw ReplyParser.garbled();
    }
    return Long.parseLong(count);
  }
}
