package org.dm1bridge.sync.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.time.Instant;
import java.util.List;

/**
 * One entry of the audit trail.
 *
 * @param seq from 1, without gaps
 * @param purpose a purpose's code, or ""
 * @param outcome success, partial or failure
 * @param hash of this entry and, through the one before, of all before it
 */
public record AuditEntry(
    long seq,
    Instant time,
    String user,
    String action,
    String object,
    String purpose,
    String outcome,
    String detail,
    String hash) {
  public static final String SUCCESS = "success";
  public static final String PARTIAL = "partial";
  public static final String FAILURE = "failure";

  /** What stands before the first entry. */
  public static final String ORIGIN = "0".repeat(64);

  /**
   * The hash that this entry must have after one with the given hash: SHA-256 of the fields as
   * netstrings. Stored trails depend on it, so it must never change.
   */
  public String hashAfter(String previous) {
    List<Object> fields =
        List.of(previous, seq, time.toEpochMilli(), user, action, object, purpose, outcome, detail);
    StringBuilder text = new StringBuilder();
    for (Object field : fields) {
      text.append(field.toString().getBytes(UTF_8).length).append(':').append(field).append(',');
    }
    return Hashing.sha256().hashString(text, UTF_8).toString();
  }
}
