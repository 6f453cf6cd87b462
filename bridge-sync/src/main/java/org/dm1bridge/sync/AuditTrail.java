package org.dm1bridge.sync;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.parser.IParser;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.sync.internal.state.StateDatabase;
import org.dm1bridge.sync.model.AuditEntry;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;

/** Who did what, when and for which purpose: append-only and hash-chained. Thread-safe. */
public final class AuditTrail {
  public static final String SUCCESS = "success";
  public static final String PARTIAL = "partial";
  public static final String FAILURE = "failure";

  private static final int PAGE = 1000;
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

  /**
   * What a check of the chain found.
   *
   * @param entries how many are sound, from the first on
   * @param head the hash of the last of them
   * @param problem "" if the trail is intact
   */
  public record Verification(boolean intact, long entries, String head, String problem) {}

  private record Head(long seq, String hash) {}

  private final StateDatabase database;

  public AuditTrail(StateDatabase database) {
    this.database = database;
  }

  /** Adds an entry. No part of it may be a clinical value or a secret. */
  public void append(
      String user, String action, String object, String purpose, String outcome, String detail) {
    database.change(sql -> append(sql, user, action, object, purpose, outcome, detail));
  }

  public static void append(
      JdbcTemplate sql,
      String user,
      String action,
      String object,
      String purpose,
      String outcome,
      String detail) {
    Head head = head(sql, " FOR UPDATE");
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
  public static String storable(String text) {
    return new String(
            text.substring(0, Math.min(text.length(), LONGEST_TEXT)).getBytes(UTF_8), UTF_8)
        .replace('\0', ' ');
  }

  private static Head head(JdbcTemplate sql, String locking) {
    return sql
        .query(
            "SELECT seq, hash FROM audit_head" + locking,
            (row, number) -> new Head(row.getLong(1), row.getString(2)))
        .stream()
        .findFirst()
        .orElseThrow(
            () ->
                new BridgeException(
                    "The audit trail has been altered: the record of its last entry is gone."));
  }

  /** A page of entries before a sequence number, newest first. */
  public List<AuditEntry> newest(long beforeSeq, int limit) {
    return database.ask(
        sql ->
            sql.query(
                "SELECT " + COLUMNS + " FROM audit_entry WHERE seq < ? ORDER BY seq DESC LIMIT ?",
                ENTRY,
                beforeSeq,
                limit));
  }

  private List<AuditEntry> after(long seq) {
    return database.ask(
        sql ->
            sql.query(
                "SELECT " + COLUMNS + " FROM audit_entry WHERE seq > ? ORDER BY seq LIMIT ?",
                ENTRY,
                seq,
                PAGE));
  }

  /** Recomputes the whole chain. */
  public Verification verify() {
    // Others may append meanwhile, so the trail is checked as far as it went at this moment.
    record Extent(Head head, boolean exceeded) {}
    Extent extent =
        database.ask(
            sql -> {
              Head head = head(sql, " FOR UPDATE");
              return new Extent(
                  head,
                  !sql.queryForList(
                          "SELECT seq FROM audit_entry WHERE seq > ? OR seq < 1 LIMIT 1",
                          head.seq())
                      .isEmpty());
            });
    long seq = 0;
    String hash = AuditEntry.ORIGIN;
    while (seq < extent.head().seq()) {
      List<AuditEntry> page =
          after(seq).stream().filter(entry -> entry.seq() <= extent.head().seq()).toList();
      if (page.isEmpty()) {
        return new Verification(false, seq, hash, "Entry " + (seq + 1) + " has been removed.");
      }
      for (AuditEntry entry : page) {
        if (entry.seq() != seq + 1 || !entry.hash().equals(entry.hashAfter(hash))) {
          return new Verification(
              false,
              seq,
              hash,
              "Entry "
                  + (seq + 1)
                  + " has been "
                  + (entry.seq() == seq + 1 ? "altered." : "removed."));
        }
        seq = entry.seq();
        hash = entry.hash();
      }
    }
    boolean intact = !extent.exceeded() && hash.equals(extent.head().hash());
    return new Verification(
        intact,
        seq,
        hash,
        intact ? "" : "The trail does not end where it should, at entry " + seq + ".");
  }

  /** Whether an entry has this hash. In an intact trail, that vouches for every entry up to it. */
  public boolean contains(String hash) {
    return database.ask(
        sql -> !sql.queryForList("SELECT seq FROM audit_entry WHERE hash = ?", hash).isEmpty());
  }

  /** Writes every entry as a DM1 AuditEvent, one on each line, oldest first. */
  public void export(Writer out) throws IOException {
    IParser parser = Fhir.context().newJsonParser();
    for (List<AuditEntry> page = after(0);
        !page.isEmpty();
        page = after(page.get(page.size() - 1).seq())) {
      for (AuditEntry entry : page) {
        out.write(parser.encodeResourceToString(AuditEvents.of(entry)) + "\n");
      }
    }
    out.flush();
  }
}
