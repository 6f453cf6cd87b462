package org.dm1bridge.core.internal.fhir.read;

import java.io.IOException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.jspecify.annotations.Nullable;

/** Accounts for resources that reach no subject's record, a batch at a time. */
final class OrphanAccounting {
  private static final int BATCH = 1000;

  private final Run run;
  private HubRecord batch = new HubRecord();

  OrphanAccounting(Run run) {
    this.run = run;
  }

  void reject(RawResource raw, Finding error) throws IOException {
    stop(raw, Fate.REJECTED, error.code().replace('-', ' '), error);
  }

  void stop(RawResource raw, Fate fate, String why, @Nullable Finding finding) throws IOException {
    raw.countIn(batch).stop(fate, why);
    if (finding != null) {
      batch.report(raw.locate(finding));
    }
    if (batch.ledger().values().size() >= BATCH) {
      flush();
    }
  }

  void flush() throws IOException {
    run.tally().add(Account.ofStudy(batch, run.options().ledger()));
    batch = new HubRecord();
  }
}
