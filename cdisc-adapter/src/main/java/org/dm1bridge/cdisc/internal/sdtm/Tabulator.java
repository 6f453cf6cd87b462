package org.dm1bridge.cdisc.internal.sdtm;

import java.util.Map;
import org.dm1bridge.cdisc.internal.sdtm.derive.Derivations;
import org.dm1bridge.cdisc.internal.sdtm.lookup.Lookups;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestTable;
import org.dm1bridge.cdisc.internal.sdtm.row.AnswerRows;
import org.dm1bridge.cdisc.internal.sdtm.row.Given;
import org.dm1bridge.cdisc.internal.sdtm.row.Router;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domains;
import org.dm1bridge.cdisc.internal.trialdesign.TrialDesign;
import org.dm1bridge.core.internal.hub.HubRecord;
import org.dm1bridge.core.internal.hub.SubjectRecord;
import org.dm1bridge.core.internal.pipeline.Run;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Makes a subject's complete SDTM rows. Thread-safe. */
public final class Tabulator {
  private final Lookups lookups;
  private final Derivations derivations;
  private final Domains domains;
  private final Router router;

  /**
   * Compiles the run's tables.
   *
   * @param studyData what belongs to no subject, such as questionnaires
   */
  public Tabulator(HubRecord studyData, @Nullable TrialDesign design, Run run) {
    lookups = Lookups.load(run.terminology(), run.study());
    derivations = new Derivations(lookups, design);
    domains = new Domains(run.terminology(), lookups, derivations.methods());
    router =
        new Router(
            domains,
            lookups.tests(),
            new AnswerRows(studyData, run.mappings(), lookups, run.study().timezone()),
            run.study());
  }

  public Domains domains() {
    return domains;
  }

  public TestTable tests() {
    return lookups.tests();
  }

  /**
   * The rows of a subject.
   *
   * @param sources null; or the cells that each resource was just made from, so that each row notes
   *     what it must be {@link Given} to equal them
   */
  public SubjectRows rows(SubjectRecord record, @Nullable Map<Resource, Given.Cells> sources) {
    SubjectRows subject = router.route(record, sources);
    derivations.apply(subject, domains);
    return subject;
  }
}
