package org.dm1bridge.sync;

import ca.uhn.fhir.parser.IParser;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.sync.internal.state.AuditTable;
import org.dm1bridge.sync.internal.state.StateDatabase;
import org.dm1bridge.sync.model.AuditEntry;

/** Who did what, when and for which purpose: append-only and hash-chained. Thread-safe. */
public final class AuditTrail {

  private static final int PAGE = 1000;

  /**
   * What a check of the chain found.
   *
   * @param entries how many are sound, from the first on
   * @param head the hash of the last of them
   * @param problem "" if the trail is intact
   */
  public record Verification(boolean intact, long entries, String head, String problem) {}

  private final StateDatabase database;

  AuditTrail(StateDatabase database) {
    this.database = database;
  }

  /** Adds an entry. No part of it may be a clinical value or a secret. */
  public void append(
      String user, String action, String object, String purpose, String outcome, String detail) {
    database.update(sql -> AuditTable.append(sql, user, action, object, purpose, outcome, detail));
  }

  /** A page of entries before a sequence number, newest first. */
  public List<AuditEntry> newest(long beforeSeq, int limit) {
    return database.query(
        sql -> AuditTable.select(sql, "seq < ? ORDER BY seq DESC LIMIT ?", beforeSeq, limit));
  }

  private List<AuditEntry> after(long seq) {
    return database.query(sql -> AuditTable.select(sql, "seq > ? ORDER BY seq LIMIT ?", seq, PAGE));
  }

  /** Recomputes the whole chain. */
  public Verification verify() {
    // Others may append meanwhile, so the trail is checked as far as it went at this moment.
    record Extent(AuditTable.Head head, boolean exceeded) {}
    Extent extent =
        database.query(
            sql -> {
              AuditTable.Head head = AuditTable.lockHead(sql);
              String beyond = "seq > ? OR seq < 1 LIMIT 1";
              return new Extent(head, !AuditTable.select(sql, beyond, head.seq()).isEmpty());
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
          String fault = entry.seq() == seq + 1 ? "altered." : "removed.";
          return new Verification(false, seq, hash, "Entry " + (seq + 1) + " has been " + fault);
        }
        seq = entry.seq();
        hash = entry.hash();
      }
    }
    boolean intact = !extent.exceeded() && hash.equals(extent.head().hash());
    String problem = intact ? "" : "The trail does not end where it should, at entry " + seq + ".";
    return new Verification(intact, seq, hash, problem);
  }

  /** Whether an entry has this hash. In an intact trail, that vouches for every entry up to it. */
  public boolean contains(String hash) {
    return database.query(sql -> !AuditTable.select(sql, "hash = ?", hash).isEmpty());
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
