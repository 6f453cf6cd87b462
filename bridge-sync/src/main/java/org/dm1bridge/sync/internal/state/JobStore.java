package org.dm1bridge.sync.internal.state;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.AuditEntry;
import org.dm1bridge.sync.model.Conflict;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/** One job's state. It holds hashes, ids and names of fields, and never a clinical value. */
public final class JobStore {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * A subject's new state.
   *
   * @param marks by item and part, or null to leave them
   * @param conflicts those that are open, or null to leave them
   * @param delivery what was written, for the audit trail, or ""
   */
  public record Update(
      SubjectState state,
      @Nullable Map<String, Map<String, SyncMark>> marks,
      @Nullable List<Conflict> conflicts,
      String delivery) {}

  private final StateDatabase database;
  private final Job job;

  public JobStore(StateDatabase database, Job job) {
    this.database = database;
    this.job = job;
  }

  /** Null before the job's first run. */
  public @Nullable JobState job() {
    return database
        .query(
            sql ->
                sql.query(
                    "SELECT * FROM sync_job WHERE name = ?",
                    (row, number) ->
                        new JobState(
                            row.getString("source_id"),
                            row.getString("target_id"),
                            row.getString("study_id"),
                            row.getString("key_check"),
                            row.getString("settings"),
                            words(row.getString("source_columns")),
                            Instant.ofEpochMilli(row.getLong("cursor_ms")),
                            Instant.ofEpochMilli(row.getLong("full_ms"))),
                    job.name()))
        .stream()
        .findFirst()
        .orElse(null);
  }

  public void save(JobState state) {
    database.update(
        sql -> {
          sql.update("DELETE FROM sync_job WHERE name = ?", job.name());
          sql.update(
              "INSERT INTO sync_job (name, source_id, target_id, study_id, key_check, settings, source_columns, cursor_ms, full_ms) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
              job.name(),
              state.source(),
              state.target(),
              state.studyId(),
              state.keyCheck(),
              state.settings(),
              String.join(" ", state.columns()),
              state.cursor().toEpochMilli(),
              state.lastFull().toEpochMilli());
        });
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
  }

  /** Every subject, by key. */
  public Map<String, SubjectState> subjects() {
    Map<String, SubjectState> all = new TreeMap<>();
    database
        .query(
            sql ->
                sql.query(
                    "SELECT subject, pseudonym, target_key, shape, retry, created, removed, foreign_items FROM sync_subject WHERE job = ?",
                    (row, number) ->
                        new SubjectState(
                            row.getString(1),
                            row.getString(2),
                            row.getString(3),
                            row.getString(4),
                            row.getBoolean(5),
                            row.getBoolean(6),
                            row.getBoolean(7),
                            words(row.getString(8))),
                    job.name()))
        .forEach(state -> all.put(state.key(), state));
    return all;
  }

  /** A subject's marks, by item and part. */
  public Map<String, Map<String, SyncMark>> marks(String subject) {
    Map<String, Map<String, SyncMark>> marks = new TreeMap<>();
    for (String text :
        database.query(
            sql ->
                sql.query(
                    "SELECT marks FROM sync_subject WHERE job = ? AND subject = ?",
                    (row, number) -> row.getString(1),
                    job.name(),
                    subject))) {
      try {
        for (Map.Entry<String, JsonNode> item : JSON.readTree(text).properties()) {
          Map<String, SyncMark> parts = new TreeMap<>();
          item.getValue()
              .properties()
              .forEach(part -> parts.put(part.getKey(), SyncMark.decode(part.getValue().asText())));
          marks.put(item.getKey(), parts);
        }
      } catch (JsonProcessingException e) {
        throw new BridgeException(
            "The state of the job "
                + job.name()
                + " is damaged. Restore the database from a backup.",
            e);
      }
    }
    return marks;
  }

  /** Saves subjects, and their entries in the audit trail, all or none. */
  public void save(List<Update> updates, String user) {
    if (!updates.isEmpty()) {
      database.update(sql -> updates.forEach(update -> save(sql, update, user)));
    }
  }

  private void save(JdbcTemplate sql, Update update, String user) {
    SubjectState state = update.state();
    String name = AuditTable.storable(state.pseudonym());
    Object[] values = {
      name,
      state.targetKey(),
      state.shape(),
      state.retry(),
      state.created(),
      state.removed(),
      String.join(" ", state.foreign()),
      job.name(),
      state.key()
    };
    if (sql.update(
            "UPDATE sync_subject SET pseudonym = ?, target_key = ?, shape = ?, retry = ?, created = ?, removed = ?, foreign_items = ? WHERE job = ? AND subject = ?",
            values)
        == 0) {
      sql.update(
          "INSERT INTO sync_subject (pseudonym, target_key, shape, retry, created, removed, foreign_items, job, subject) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
          values);
    }
    if (update.marks() != null) {
      ObjectNode items = JSON.createObjectNode();
      update
          .marks()
          .forEach(
              (item, parts) -> {
                ObjectNode own = items.putObject(item);
                parts.forEach((part, mark) -> own.put(part, mark.encode()));
              });
      sql.update(
          "UPDATE sync_subject SET marks = ? WHERE job = ? AND subject = ?",
          items.toString(),
          job.name(),
          state.key());
    }
    if (update.conflicts() != null) {
      Map<List<String>, Long> since = new HashMap<>();
      sql.query(
              "SELECT item, part, since_ms FROM sync_conflict WHERE job = ? AND subject = ?",
              (row, number) ->
                  Map.entry(List.of(row.getString(1), row.getString(2)), row.getLong(3)),
              job.name(),
              state.key())
          .forEach(open -> since.put(open.getKey(), open.getValue()));
      sql.update(
          "DELETE FROM sync_conflict WHERE job = ? AND subject = ?", job.name(), state.key());
      update
          .conflicts()
          .forEach(
              conflict ->
                  sql.update(
                      "INSERT INTO sync_conflict (job, subject, pseudonym, item, part, since_ms) VALUES (?, ?, ?, ?, ?, ?)",
                      job.name(),
                      state.key(),
                      name,
                      conflict.item(),
                      conflict.part(),
                      since.getOrDefault(
                          List.of(conflict.item(), conflict.part()),
                          conflict.since().toEpochMilli())));
    }
    if (!update.delivery().isEmpty()) {
      AuditTable.append(
          sql,
          user,
          "deliver",
          job.name() + " " + name,
          job.purpose().code(),
          AuditEntry.SUCCESS,
          update.delivery());
    }
  }

  /**
   * Notes that the job in the other direction has heard of what was removed from these subjects.
   */
  public void acknowledgeRemovals(Collection<String> subjects) {
    if (!subjects.isEmpty()) {
      database.update(
          sql ->
              subjects.forEach(
                  subject ->
                      sql.update(
                          "UPDATE sync_subject SET removed = FALSE WHERE job = ? AND subject = ?",
                          job.name(),
                          subject)));
    }
  }

  /** The open conflicts. */
  public List<Conflict> conflicts() {
    return database.query(
        sql ->
            sql.query(
                "SELECT pseudonym, item, part, since_ms FROM sync_conflict WHERE job = ? ORDER BY pseudonym, item, part",
                (row, number) ->
                    new Conflict(
                        row.getString(1),
                        row.getString(2),
                        row.getString(3),
                        Instant.ofEpochMilli(row.getLong(4))),
                job.name()));
  }
}
