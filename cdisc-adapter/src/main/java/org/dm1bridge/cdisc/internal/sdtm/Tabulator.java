package org.dm1bridge.cdisc.internal.sdtm;

import java.util.Map;
import org.dm1bridge.cdisc.internal.sdtm.derive.Derivations;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.row.AnswerRows;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRouter;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.trialdesign.TrialDesign;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Makes a subject's complete SDTM rows. Thread-safe. */
public final class Tabulator {
  private final LookupTables lookups;
  private final Derivations derivations;
  private final DomainTables domains;
  private final SdtmRouter router;

  /**
   * Compiles the run's tables.
   *
   * @param studyData what belongs to no subject, such as questionnaires
   */
  public Tabulator(HubRecord studyData, @Nullable TrialDesign design, Run run) {
    lookups = LookupTables.load(run.terminology(), run.study());
    derivations = new Derivations(lookups, design);
    domains = new DomainTables(run.terminology(), lookups, derivations.methods());
    router =
        new SdtmRouter(
            domains,
            lookups.tests(),
            new AnswerRows(studyData, run.mappings(), lookups, run.study().timezone()),
            run.study());
  }

  public DomainTables domains() {
    return domains;
  }

  public TestCodeTable tests() {
    return lookups.tests();
  }

  /**
   * The rows of a subject.
   *
   * @param sources null; or the cells that each resource was just made from, so that each row notes
   *     what it must be {@link SourceOverride} to equal them
   */
  public SubjectRows rows(
      SubjectRecord record, @Nullable Map<Resource, SourceOverride.Cells> sources) {
    SubjectRows subject = router.route(record, sources);
    derivations.apply(subject, domains);
    return subject;
  }
}
