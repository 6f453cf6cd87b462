package org.dm1bridge.sync.internal.state;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What differs between the two databases. Only {@link #tryLock} is called on several threads. */
interface DatabaseBackend {
  /** The connection, opened and migrated if need be. */
  Connection connection() throws SQLException, IOException;

  /** Called between transactions, and several times a second while there are none. */
  default void onIdle() throws SQLException, IOException {}

  /** Lets the connection go. The next use opens another. */
  void disconnect() throws SQLException, IOException;

  /** Takes a lock that ends with its process, or gives null if anyone holds it. */
  StateDatabase.@Nullable Lock tryLock(String name) throws SQLException, IOException;
}
