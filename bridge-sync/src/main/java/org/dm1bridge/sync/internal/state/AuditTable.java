package org.dm1bridge.sync.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.model.AuditEntry;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;

/** Appends to the audit trail, and reads it, within a transaction of the caller's. */
public final class AuditTable {
  private static final int LONGEST_TEXT = 4000;
  private static final String COLUMNS =
      "seq, time_ms, user_name, action, object_name, purpose, outcome, detail, hash";
  private static final RowMapper<AuditEntry> ENTRY =
      (row, number) ->
          new AuditEntry(
              row.getLong(1),
              Instant.ofEpochMilli(row.getLong(2)),
              row.getString(3),
              row.getString(4),
              row.getString(5),
              row.getString(6),
              row.getString(7),
              row.getString(8),
              row.getString(9));

  /** The number and hash of the last entry. */
  public record Head(long seq, String hash) {}

  private AuditTable() {}

  public static void append(
      JdbcTemplate sql,
      String user,
      String action,
      String object,
      String purpose,
      String outcome,
      String detail) {
    Head head = lockHead(sql);
    AuditEntry entry =
        new AuditEntry(
            head.seq() + 1,
            Instant.now(),
            storable(user),
            storable(action),
            storable(object),
            storable(purpose),
            storable(outcome),
            storable(detail),
            "");
    String hash = entry.hashAfter(head.hash());
    sql.update(
        "INSERT INTO audit_entry (" + COLUMNS + ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        entry.seq(),
        entry.time().toEpochMilli(),
        entry.user(),
        entry.action(),
        entry.object(),
        entry.purpose(),
        entry.outcome(),
        entry.detail(),
        hash);
    sql.update("UPDATE audit_head SET seq = ?, hash = ?", entry.seq(), hash);
  }

  /** Text that both databases give back as it went in. */
  static String storable(String text) {
    return new String(
            text.substring(0, Math.min(text.length(), LONGEST_TEXT)).getBytes(UTF_8), UTF_8)
        .replace('\0', ' ');
  }

  /** Reads the head, and keeps other writers waiting until the transaction ends. */
  public static Head lockHead(JdbcTemplate sql) {
    List<Head> head =
        sql.query(
            "SELECT seq, hash FROM audit_head FOR UPDATE",
            (row, number) -> new Head(row.getLong(1), row.getString(2)));
    if (head.isEmpty()) {
      throw new BridgeException(
          "state-damaged",
          "The audit trail has been altered: the record of its last entry is gone.");
    }
    return head.get(0);
  }

  /** The entries that a condition with placeholders selects. */
  public static List<AuditEntry> select(JdbcTemplate sql, String condition, Object... values) {
    return sql.query("SELECT " + COLUMNS + " FROM audit_entry WHERE " + condition, ENTRY, values);
  }
}
