package org.dm1bridge.sync.internal.state;

import javax.sql.DataSource;
import org.dm1bridge.core.BridgeException;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.exception.FlywayValidateException;

/** Brings a database up to this release's tables. */
final class Migrations {
  private static final String FOLDER = "classpath:org/dm1bridge/app/sync/migrations/";

  private Migrations() {}

  static void apply(DataSource database, String vendor) {
    try {
      Flyway.configure(Migrations.class.getClassLoader())
          .dataSource(database)
          .locations(FOLDER + "common", FOLDER + vendor)
          .table("bridge_schema_history")
          .baselineOnMigrate(true)
          .baselineVersion("0")
          // By default Flyway would accept the tables of a later release.
          .ignoreMigrationPatterns("*:pending")
          .load()
          .migrate();
    } catch (FlywayValidateException e) {
      throw new BridgeException(
          "state-too-new",
          "The state database was written by a later release of DM1 Bridge, or its history was altered. Use that release.",
          e);
    } catch (FlywayException e) {
      throw StateDatabase.failure(e);
    }
  }
}
