package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainRoute;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ReferenceDate;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Gives each of a subject's resources to its domain, and reads its rows. Thread-safe. */
public final class SdtmRouter {
  private static final Finding NO_TOPIC =
      Finding.warning(
          "record-without-term",
          "This record has neither a code nor a text that says what it is about, so it has no row. Enter one.");

  private final DomainTables domains;
  private final TestCodeTable tests;
  private final AnswerRows answers;
  private final Study study;

  public SdtmRouter(DomainTables domains, TestCodeTable tests, AnswerRows answers, Study study) {
    this.domains = domains;
    this.tests = tests;
    this.answers = answers;
    this.study = study;
  }

  /**
   * The rows as the tables read them, before any derivation.
   *
   * @param sources while SDTM input is read, the cells that each resource was made from; else null
   */
  public SubjectRows route(
      SubjectRecord record, @Nullable Map<Resource, SourceOverride.Cells> sources) {
    return new Routing(record, sources).run();
  }

  private final class Routing {
    private final SubjectRecord record;
    private final @Nullable Map<Resource, SourceOverride.Cells> sources;
    private final SubjectRows rows;
    private final PathScope scope;
    private final ExtraRows occasions = new ExtraRows();
    private final String referenceDate;

    Routing(SubjectRecord record, @Nullable Map<Resource, SourceOverride.Cells> sources) {
      this.record = record;
      this.sources = sources;
      rows = new SubjectRows(record, study, sources != null);
      scope = new PathScope(record, null);
      SourceOverride stated = SourceOverride.on(record.patient()).get("RFSTDTC");
      referenceDate = stated != null ? stated.value() : ReferenceDate.of(record, study);
    }

    SubjectRows run() {
      List<Resource> joiners = new ArrayList<>();
      for (Resource resource : record.resources()) {
        List<DomainRoute> takers = domains.takers(resource.fhirType());
        DomainRoute maker = domains.makerOf(resource);
        String excluded = exclusion(resource);
        if (maker != null && maker.mode() != DomainRoute.Mode.JOIN) {
          takeImported(maker, resource, excluded);
        } else if (excluded != null) {
          rows.explain(resource, excluded);
        } else if (isJoiner(resource, takers)) {
          joiners.add(resource);
        } else {
          take(resource, takers);
        }
        for (DomainRoute taker : excluded == null ? takers : List.<DomainRoute>of()) {
          if ((taker.mode() == DomainRoute.Mode.ALSO || taker.mode() == DomainRoute.Mode.LAST)
              && !taker.equals(maker)
              && taker.slot().matches(resource, record)) {
            read(taker, resource, false).forEach(row -> occasions.offer(taker, row));
          }
        }
      }
      joiners.forEach(this::join);
      occasions.addTo(rows);
      return rows;
    }

    private @Nullable String exclusion(Resource resource) {
      for (DomainTables.Exclusion exclusion : domains.exclusions(resource.fhirType())) {
        if (exclusion.where().test(resource, scope)) {
          return exclusion.reason();
        }
      }
      return null;
    }

    /** A row that says "this did not occur" comes back as such. */
    private void takeImported(DomainRoute maker, Resource resource, @Nullable String excluded) {
      for (SdtmRow row : read(maker, resource, true)) {
        if (excluded == null || sources != null || row.get("--OCCUR").equals("N")) {
          row.takeGiven(sources == null ? null : sources.get(resource));
          rows.add(row);
        } else {
          rows.explain(resource, excluded);
        }
      }
    }

    private boolean isJoiner(Resource resource, List<DomainRoute> takers) {
      for (DomainRoute taker : takers) {
        if (taker.mode() == DomainRoute.Mode.JOIN
            && !hosts(taker, resource).isEmpty()
            && taker.slot().matches(resource, record)) {
          return true;
        }
      }
      return false;
    }

    private List<Resource> hosts(DomainRoute taker, Resource resource) {
      List<Base> links =
          Objects.requireNonNull(Objects.requireNonNull(taker.link()).path())
              .select(resource, scope);
      return links.isEmpty()
          ? List.of()
          : links.stream()
              .filter(Reference.class::isInstance)
              .map(link -> record.resolve(((Reference) link).getReference()))
              .filter(Objects::nonNull)
              .toList();
    }

    private void join(Resource resource) {
      List<DomainRoute> takers = domains.takers(resource.fhirType());
      boolean joined = false;
      String excluded = null;
      for (DomainRoute taker : takers) {
        if (taker.mode() != DomainRoute.Mode.JOIN || !taker.slot().matches(resource, record)) {
          continue;
        }
        for (Resource host : hosts(taker, resource)) {
          SdtmRow row = rows.of(host);
          excluded = exclusion(host);
          if (row != null && row.domain().equals(taker.domain())) {
            taker
                .slot()
                .read(resource, record, study, ResourceSlot.Reading.SHARED, true)
                .forEach(row::join);
            joined = true;
          }
        }
      }
      if (!joined && excluded != null) {
        rows.explain(resource, excluded);
      } else if (!joined) {
        take(resource, takers);
      }
    }

    private void take(Resource resource, List<DomainRoute> takers) {
      String listed =
          resource instanceof Observation observation ? listedDomain(observation) : null;
      for (DomainRoute taker : takers) {
        boolean takes =
            switch (taker.mode()) {
              case MATCHING, HISTORY, ANSWERS -> taker.slot().matches(resource, record);
              case TESTS ->
                  listed == null
                      ? taker.slot().matches(resource, record)
                      : listed.equals(taker.domain().name());
              case LISTED_TESTS -> taker.domain().name().equals(listed);
              case WITH, ALSO, LAST, JOIN -> false;
            };
        List<SdtmRow> read = takes ? rowsOf(taker, resource) : List.of();
        if (takes
            && (taker.mode() != DomainRoute.Mode.HISTORY
                || read.stream().allMatch(this::isHistory))) {
          keep(resource, read);
          return;
        }
      }
    }

    /** A panel that is not listed goes where its first listed part does. */
    private @Nullable String listedDomain(Observation observation) {
      CdiscTest test = tests.listed(observation.getCode());
      for (int i = 0;
          test == null && observation.hasComponent() && i < observation.getComponent().size();
          i++) {
        test = tests.listed(observation.getComponent().get(i).getCode());
      }
      return test == null || domains.named(test.domain()) == null ? null : test.domain();
    }

    private List<SdtmRow> rowsOf(DomainRoute taker, Resource resource) {
      if (taker.mode() == DomainRoute.Mode.ANSWERS
          && resource instanceof QuestionnaireResponse response) {
        return answers.read(response, taker, record, study);
      }
      List<SdtmRow> read = read(taker, resource, false);
      if (resource instanceof Observation observation
          && observation.hasComponent()
          && taker.mode() != DomainRoute.Mode.MATCHING) {
        taker.domain().takers().stream()
            .filter(other -> other.mode() == DomainRoute.Mode.WITH)
            .forEach(other -> read.addAll(read(other, resource, false)));
      }
      return read;
    }

    private List<SdtmRow> read(DomainRoute taker, Resource resource, boolean imported) {
      List<SdtmRow> read = new ArrayList<>(1);
      taker
          .slot()
          .read(resource, record, study, ResourceSlot.Reading.SHARED, true)
          .forEach(cells -> read.add(new SdtmRow(taker.domain(), resource, cells, imported)));
      return read;
    }

    /**
     * SDTM has no room in medical history for what starts or ends on or after the reference date.
     */
    private boolean isHistory(SdtmRow row) {
      String last = row.has("--ENDTC") ? row.get("--ENDTC") : row.get("--STDTC");
      return last.isEmpty()
          || referenceDate.isEmpty()
          || Times.isBefore(last, referenceDate)
          || (last.length() < referenceDate.length() && referenceDate.startsWith(last));
    }

    private void keep(Resource resource, List<SdtmRow> read) {
      boolean kept = false;
      for (SdtmRow row : read) {
        Domain domain = row.domain();
        if (domain.isFindings() && !row.has("--ORRES") && !row.has("--REASND")) {
          continue;
        }
        if (!row.has(domain.topic()) && domain.variable("--SEQ") != null) {
          rows.report(NO_TOPIC, row, domain.topic());
          continue;
        }
        if (resource instanceof Patient) {
          row.takeGiven(sources == null ? null : sources.get(resource));
        }
        rows.add(row);
        kept = true;
      }
      if (!kept && !(resource instanceof QuestionnaireResponse)) {
        rows.explain(resource, "it has no result or no term");
      }
    }
  }
}
