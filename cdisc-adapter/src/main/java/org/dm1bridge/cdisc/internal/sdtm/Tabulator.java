package org.dm1bridge.cdisc.internal.sdtm;

import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.sdtm.derive.Derivations;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.row.AnswerRows;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRouter;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.SdtmMode;
import org.dm1bridge.cdisc.internal.trialdesign.TrialDesign;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Makes a subject's complete SDTM rows. Thread-safe. */
public final class Tabulator {
  private final Study study;
  private final LookupTables lookups;
  private final Derivations derivations;
  private final DomainTables domains;
  private final AnswerRows answers;
  private final DatasetShapes shapes;

  /**
   * Compiles the run's tables.
   *
   * @param studyData what belongs to no subject, such as questionnaires
   */
  public Tabulator(
      HubRecord studyData, @Nullable TrialDesign design, Terminology terminology, Study study) {
    this.study = study;
    shapes = new DatasetShapes(studyData);
    lookups = LookupTables.load(terminology, study);
    derivations = new Derivations(lookups, design, study.visits(), terminology.files());
    domains =
        new DomainTables(
            terminology, lookups, derivations.methods(terminology.files()), shapes.widening());
    answers = new AnswerRows(studyData, terminology.files(), lookups, study.timezone());
  }

  public DomainTables domains() {
    return domains;
  }

  public LookupTables lookups() {
    return lookups;
  }

  public DatasetShapes shapes() {
    return shapes;
  }

  public TestCodeTable tests() {
    return lookups.tests();
  }

  /**
   * The rows of a subject.
   *
   * @param inputs null; or the cells that each resource was just made from, so that each row notes
   *     the overrides that it needs to equal them
   */
  public SubjectRows rows(
      SubjectRecord record, @Nullable Map<Resource, SourceOverride.Cells> inputs) {
    SubjectRows subject = new SubjectRows(record, study, inputs);
    new SdtmRouter(domains, tests(), answers, subject).route();
    derivations.apply(subject, domains);
    return subject;
  }

  /** The routes by which a conversion may take resources like this example. */
  public List<Route> possibleRoutes(Resource example) {
    SubjectRows nobody =
        new SubjectRows(new SubjectRecord(Study.NONE, "example"), Study.NONE, null);
    List<Route> routes = new SdtmRouter(domains, tests(), answers, nobody).possibleRoutes(example);
    // A detailed row has a place for each component that a form makes, so none is left over.
    boolean detailed = routes.stream().anyMatch(route -> route.mode() == SdtmMode.DETAILED);
    return routes.stream()
        .filter(route -> !detailed || route.mode() != RouteMode.Standard.WITH)
        .toList();
  }
}
