package org.dm1bridge.app.sync.store;

import java.sql.Connection;
import java.sql.SQLException;
import org.h2.api.Trigger;

/** H2's guard of the audit trail. Databases store this class's name, so it must never change. */
public final class AppendOnly implements Trigger {
  @Override
  public void fire(Connection connection, Object[] before, Object[] after) throws SQLException {
    throw new SQLException("The audit trail is append-only");
  }
}
