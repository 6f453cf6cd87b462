package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Domains;
import org.dm1bridge.cdisc.internal.sdtm.table.Taker;
import org.dm1bridge.core.internal.finding.Finding;
import org.dm1bridge.core.internal.hub.SubjectRecord;
import org.dm1bridge.core.internal.hub.Times;
import org.dm1bridge.core.internal.mapping.Slot;
import org.dm1bridge.core.internal.path.Scope;
import org.dm1bridge.core.internal.study.ReferenceDate;
import org.dm1bridge.core.internal.study.Study;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Gives each of a subject's resources to its domain, and reads its rows. Thread-safe. */
public final class Router {
  private static final Finding NO_TOPIC =
      Finding.warning(
          "record-without-term",
          "This record has neither a code nor a text that says what it is about, so it has no row. Enter one.");

  private final Domains domains;
  private final TestTable tests;
  private final AnswerRows answers;
  private final Study study;

  public Router(Domains domains, TestTable tests, AnswerRows answers, Study study) {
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
  public SubjectRows route(SubjectRecord record, @Nullable Map<Resource, Given.Cells> sources) {
    return new Routing(record, sources).run();
  }

  private final class Routing {
    private final SubjectRecord record;
    private final @Nullable Map<Resource, Given.Cells> sources;
    private final SubjectRows rows;
    private final Scope scope;
    private final Occasions occasions = new Occasions();
    private final String referenceDate;

    Routing(SubjectRecord record, @Nullable Map<Resource, Given.Cells> sources) {
      this.record = record;
      this.sources = sources;
      rows = new SubjectRows(record, study, sources != null);
      scope = new Scope(record, null);
      Given stated = Given.on(record.patient()).get("RFSTDTC");
      referenceDate = stated != null ? stated.value() : ReferenceDate.of(record, study);
    }

    SubjectRows run() {
      List<Resource> joiners = new ArrayList<>();
      for (Resource resource : record.resources()) {
        List<Taker> takers = domains.takers(resource.fhirType());
        Taker maker = domains.makerOf(resource);
        String excluded = exclusion(resource);
        if (maker != null && maker.mode() != Taker.Mode.JOIN) {
          takeImported(maker, resource, excluded);
        } else if (excluded != null) {
          rows.explain(resource, excluded);
        } else if (isJoiner(resource, takers)) {
          joiners.add(resource);
        } else {
          take(resource, takers);
        }
        for (Taker taker : excluded == null ? takers : List.<Taker>of()) {
          if ((taker.mode() == Taker.Mode.ALSO || taker.mode() == Taker.Mode.LAST)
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
      for (Domains.Exclusion exclusion : domains.exclusions(resource.fhirType())) {
        if (exclusion.where().test(resource, scope)) {
          return exclusion.reason();
        }
      }
      return null;
    }

    /** A row that says "this did not occur" comes back as such. */
    private void takeImported(Taker maker, Resource resource, @Nullable String excluded) {
      for (Row row : read(maker, resource, true)) {
        if (excluded == null || sources != null || row.get("--OCCUR").equals("N")) {
          row.takeGiven(sources == null ? null : sources.get(resource));
          rows.add(row);
        } else {
          rows.explain(resource, excluded);
        }
      }
    }

    private boolean isJoiner(Resource resource, List<Taker> takers) {
      for (Taker taker : takers) {
        if (taker.mode() == Taker.Mode.JOIN
            && !hosts(taker, resource).isEmpty()
            && taker.slot().matches(resource, record)) {
          return true;
        }
      }
      return false;
    }

    private List<Resource> hosts(Taker taker, Resource resource) {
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
      List<Taker> takers = domains.takers(resource.fhirType());
      boolean joined = false;
      String excluded = null;
      for (Taker taker : takers) {
        if (taker.mode() != Taker.Mode.JOIN || !taker.slot().matches(resource, record)) {
          continue;
        }
        for (Resource host : hosts(taker, resource)) {
          Row row = rows.of(host);
          excluded = exclusion(host);
          if (row != null && row.domain().equals(taker.domain())) {
            taker
                .slot()
                .read(resource, record, study, Slot.Reading.SHARED, true)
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

    private void take(Resource resource, List<Taker> takers) {
      String listed =
          resource instanceof Observation observation ? listedDomain(observation) : null;
      for (Taker taker : takers) {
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
        List<Row> read = takes ? rowsOf(taker, resource) : List.of();
        if (takes
            && (taker.mode() != Taker.Mode.HISTORY || read.stream().allMatch(this::isHistory))) {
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

    private List<Row> rowsOf(Taker taker, Resource resource) {
      if (taker.mode() == Taker.Mode.ANSWERS
          && resource instanceof QuestionnaireResponse response) {
        return answers.read(response, taker, record, study);
      }
      List<Row> read = read(taker, resource, false);
      if (resource instanceof Observation observation
          && observation.hasComponent()
          && taker.mode() != Taker.Mode.MATCHING) {
        taker.domain().takers().stream()
            .filter(other -> other.mode() == Taker.Mode.WITH)
            .forEach(other -> read.addAll(read(other, resource, false)));
      }
      return read;
    }

    private List<Row> read(Taker taker, Resource resource, boolean imported) {
      List<Row> read = new ArrayList<>(1);
      taker
          .slot()
          .read(resource, record, study, Slot.Reading.SHARED, true)
          .forEach(cells -> read.add(new Row(taker.domain(), resource, cells, imported)));
      return read;
    }

    /**
     * SDTM has no room in medical history for what starts or ends on or after the reference date.
     */
    private boolean isHistory(Row row) {
      String last = row.has("--ENDTC") ? row.get("--ENDTC") : row.get("--STDTC");
      return last.isEmpty()
          || referenceDate.isEmpty()
          || Times.isBefore(last, referenceDate)
          || (last.length() < referenceDate.length() && referenceDate.startsWith(last));
    }

    private void keep(Resource resource, List<Row> read) {
      boolean kept = false;
      for (Row row : read) {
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
