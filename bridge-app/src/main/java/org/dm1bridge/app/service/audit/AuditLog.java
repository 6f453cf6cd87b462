package org.dm1bridge.app.service.audit;

import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.sync.AuditTrail;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.model.AuditEntry;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Writes what users do to the audit trail. A failure to write is thrown, so that nothing goes on
 * unrecorded.
 */
@Component
public final class AuditLog {
  private static final int LONGEST_OBJECT = 200;
  private static final int LONGEST_DETAIL = 900;

  private final AuditTrail trail;

  AuditLog(Sync sync) {
    trail = sync.audit();
  }

  public void done(
      String user, String action, String object, @Nullable Purpose purpose, String detail) {
    append(user, action, object, purpose, AuditEntry.SUCCESS, detail);
  }

  public void failed(
      String user, String action, String object, @Nullable Purpose purpose, String why) {
    append(user, action, object, purpose, AuditEntry.FAILURE, why);
  }

  public void refused(
      String user, String action, String object, @Nullable Purpose purpose, String why) {
    failed(user, action, object, purpose, "refused: " + why);
  }

  private void append(
      String user,
      String action,
      String object,
      @Nullable Purpose purpose,
      String outcome,
      String detail) {
    trail.append(
        user,
        action,
        StringUtils.abbreviate(object, LONGEST_OBJECT),
        purpose == null ? "" : purpose.code(),
        outcome,
        StringUtils.abbreviate(detail, LONGEST_DETAIL));
  }
}
