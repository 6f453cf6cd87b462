package org.dm1bridge.sync.internal.state;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterables;
import java.sql.ResultSet;
import java.sql.SQLException;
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
  private static final TypeReference<Map<String, TreeMap<String, SyncMark>>> MARKS =
      new TypeReference<>() {};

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
    return Iterables.getFirst(
        database.select("SELECT * FROM sync_job WHERE name = ?", JobStore::jobOf, job.name()),
        null);
  }

  private static JobState jobOf(ResultSet row, int number) throws SQLException {
    return new JobState(
        row.getString("source_id"),
        row.getString("target_id"),
        row.getString("study_id"),
        row.getString("key_check"),
        row.getString("settings"),
        words(row.getString("source_columns")),
        Instant.ofEpochMilli(row.getLong("cursor_ms")),
        Instant.ofEpochMilli(row.getLong("full_ms")));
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

  List<SubjectState> subjects() {
    return database.select(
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
        job.name());
  }

  /** A subject's marks, by item and part. */
  Map<String, Map<String, SyncMark>> marks(String subject) {
    String query = "SELECT marks FROM sync_subject WHERE job = ? AND subject = ?";
    List<String> stored =
        database.select(query, (row, number) -> row.getString(1), job.name(), subject);
    try {
      return new TreeMap<>(stored.isEmpty() ? Map.of() : JSON.readValue(stored.get(0), MARKS));
    } catch (JsonProcessingException e) {
      throw new BridgeException(
          "state-damaged",
          "The state of the job " + job.name() + " is damaged. Restore the database from a backup.",
          e);
    }
  }

  /** Saves subjects, and their entries in the audit trail, all or none. */
  void save(List<Update> updates, String user) {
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
      sql.update(
          "UPDATE sync_subject SET marks = ? WHERE job = ? AND subject = ?",
          JSON.valueToTree(update.marks()).toString(),
          job.name(),
          state.key());
    }
    if (update.conflicts() != null) {
      saveConflicts(sql, state.key(), name, update.conflicts());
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

  /** Replaces a subject's conflicts. One that was open already keeps its time. */
  private void saveConflicts(JdbcTemplate sql, String key, String name, List<Conflict> conflicts) {
    String ofSubject = " FROM sync_conflict WHERE job = ? AND subject = ?";
    Map<List<String>, Instant> since = new HashMap<>();
    for (Conflict open : sql.query("SELECT *" + ofSubject, JobStore::conflictOf, job.name(), key)) {
      since.put(List.of(open.item(), open.part()), open.since());
    }
    sql.update("DELETE" + ofSubject, job.name(), key);
    for (Conflict conflict : conflicts) {
      sql.update(
          "INSERT INTO sync_conflict (job, subject, pseudonym, item, part, since_ms) VALUES (?, ?, ?, ?, ?, ?)",
          job.name(),
          key,
          name,
          conflict.item(),
          conflict.part(),
          since
              .getOrDefault(List.of(conflict.item(), conflict.part()), conflict.since())
              .toEpochMilli());
    }
  }

  /** Notes that the opposite job has taken account of what was removed from these subjects. */
  void acknowledgeRemovals(Collection<String> subjects) {
    String update = "UPDATE sync_subject SET removed = FALSE WHERE job = ? AND subject = ?";
    if (!subjects.isEmpty()) {
      database.update(sql -> subjects.forEach(subject -> sql.update(update, job.name(), subject)));
    }
  }

  /** The open conflicts. */
  public List<Conflict> conflicts() {
    String query = "SELECT * FROM sync_conflict WHERE job = ? ORDER BY pseudonym, item, part";
    return database.select(query, JobStore::conflictOf, job.name());
  }

  private static Conflict conflictOf(ResultSet row, int number) throws SQLException {
    Instant since = Instant.ofEpochMilli(row.getLong("since_ms"));
    return new Conflict(
        row.getString("pseudonym"), row.getString("item"), row.getString("part"), since);
  }
}
