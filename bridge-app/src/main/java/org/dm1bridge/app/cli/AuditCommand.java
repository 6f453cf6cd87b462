package org.dm1bridge.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.sync.AuditTrail;
import org.dm1bridge.sync.Sync;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bridge audit}. */
@Command(
    name = "audit",
    description = "Verify the audit trail, and export it as AuditEvents.",
    sortOptions = false)
public final class AuditCommand extends BridgeCommand.Subcommand {

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The job file, if it names a database.")
  private @Nullable Path config;

  @Option(
      names = "--expect",
      paramLabel = "HASH",
      description = "A last hash that was noted earlier, and must still be in the trail.")
  private @Nullable String expected;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write AuditEvent.ndjson into this folder.")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    if (expected != null && !expected.strip().matches("[0-9a-fA-F]{64}")) {
      throw new BridgeException(
          "usage",
          "--expect takes a hash of 64 hexadecimal digits, as \"bridge audit\" prints it.");
    }
    PrintWriter lines = stdout();
    try (Sync sync = Sync.open(config, environment())) {
      AuditTrail trail = sync.audit();
      AuditTrail.Verification check = trail.verify();
      String problem =
          check.intact()
                  && expected != null
                  && !trail.contains(expected.strip().toLowerCase(Locale.ROOT))
              ? "No entry has the expected hash, so the trail was rewritten or cut short."
              : check.problem();
      String entries = check.entries() + (check.entries() == 1 ? " entry" : " entries");
      String sound =
          check.entries() == 0 ? "empty." : "intact: " + entries + ", last hash " + check.head();
      lines.println("The audit trail is " + (problem.isEmpty() ? sound : "NOT intact. " + problem));
      if (out != null) {
        try (OutputFolder folder = new OutputFolder(out)) {
          try (Writer events = folder.writer("AuditEvent.ndjson")) {
            trail.export(events);
          }
          folder.commit();
        }
        lines.println("Written: " + out.resolve("AuditEvent.ndjson"));
      }
      return problem.isEmpty() ? BridgeCommand.DONE : BridgeCommand.DONE_WITH_ERRORS;
    }
  }
}
