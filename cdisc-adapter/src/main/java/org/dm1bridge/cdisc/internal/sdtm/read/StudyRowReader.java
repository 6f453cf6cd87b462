package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Lineage;
import org.dm1bridge.cdisc.internal.sdtm.CarriedDesign;
import org.dm1bridge.cdisc.internal.sdtm.CarriedLineage;
import org.dm1bridge.cdisc.internal.sdtm.CarriedRows;
import org.dm1bridge.cdisc.internal.sdtm.DatasetShapes;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Basic;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.jspecify.annotations.Nullable;

/**
 * Writes what belongs to no subject into the study's record: its rows, and the shape of each
 * dataset.
 */
final class StudyRowReader {
  private static final Finding NO_SUBJECT =
      Finding.error(
          "row-without-subject",
          "This row does not say whose it is. Fill in USUBJID, or on a CDASH form SITEID and SUBJID.");

  private final SdtmSubjectReader reader;
  private final RowOwners owners;
  private final HubRecord study;
  private final Run run;
  private final Map<String, Integer> counts = new HashMap<>();
  private final Map<Domain, List<SourceRow>> others = new LinkedHashMap<>();
  private final List<SourceRow> qualifiers = new ArrayList<>();

  StudyRowReader(SdtmSubjectReader reader, RowOwners owners, HubRecord study, Run run) {
    this.reader = reader;
    this.owners = owners;
    this.study = study;
    this.run = run;
  }

  /** Takes a row that is no subject's. */
  void add(Dataset dataset, String[] cells, int line) {
    SourceRow row = new SourceRow(dataset, line, cells, study.ledger());
    Domain domain = reader.tableOf(dataset);
    if (CarriedDesign.takes(dataset.name())) {
      reader.screener().texts().screenParameter(row, study);
      PlanDefinition plan = CarriedDesign.newRow(run.study(), dataset.name(), number(row));
      dataset.columnNames().forEach(name -> carry(row, name, plan));
      study.add(plan);
    } else if (domain == null && !dataset.isSupplemental()) {
      row.stopAll(Fate.UNMAPPED, SdtmSubjectReader.NO_TABLE);
    } else if (!owners.needsNoSubject(dataset, cells)) {
      reader.refuseIfConsent(row);
      study.report(row.locate(NO_SUBJECT, "USUBJID"));
      row.stopAll(Fate.REJECTED, "its row has no subject");
    } else if (domain == null) {
      qualifiers.add(row);
    } else {
      others.computeIfAbsent(domain, first -> new ArrayList<>()).add(row);
    }
  }

  /** Screens the rows that were taken as a subject's are, and adds their resources. */
  void finish() {
    SubjectRecord nobody = new SubjectRecord(run.study(), "");
    List<ContinuedText> continued = continuedTexts();
    for (SourceRow qualifier : qualifiers) {
      Domain parent = reader.domains().named(RowFinder.domainOf(qualifier));
      if (parent == null && !CarriedDesign.takes(RowFinder.domainOf(qualifier))) {
        qualifier.stopAll(Fate.UNMAPPED, SdtmSubjectReader.NO_TABLE);
      } else if (parent != null) {
        reader.screener().screenQualifier(parent, qualifier, nobody);
      }
    }
    Map<SourceValue, String> cut = reader.screener().apply(others, nobody, true);
    nobody.findings().forEach(study::report);
    TextScreener texts = reader.screener().texts();
    Stream.concat(others.values().stream().flatMap(List::stream), qualifiers.stream())
        .forEach(row -> texts.screen(row, List.of(), study.secrets()));
    continued.forEach(text -> texts.screen(text, List.of(), study.secrets()));
    CarriedRows carried = new CarriedRows(study, run.study(), run.terminology());
    others.forEach((domain, rows) -> rows.forEach(row -> write(row, domain, carried)));
    qualifiers.stream()
        .filter(row -> !row.get("QVAL").isEmpty())
        .forEach(row -> write(row, null, carried));
    cut.forEach(SourceValue::generalise);
  }

  /** These rows' qualifiers stay rows of their own, so a text may go on from row to row. */
  private List<ContinuedText> continuedTexts() {
    Map<String, List<SourceRow>> byDomain = new HashMap<>();
    Map<Object, List<SourceRow>> families = new LinkedHashMap<>();
    others.forEach(
        (domain, rows) -> {
          byDomain.put(domain.name(), rows);
          rows.forEach(row -> families.put(row, new ArrayList<>(List.of(row))));
        });
    RowFinder finder = new RowFinder(byDomain);
    for (SourceRow qualifier : qualifiers) {
      List<?> parents = finder.find(qualifier);
      Object pointer = Stream.of("RDOMAIN", "IDVAR", "IDVARVAL").map(qualifier::get).toList();
      for (Object parent : parents.isEmpty() ? List.of(pointer) : parents) {
        families.computeIfAbsent(parent, first -> new ArrayList<>()).add(qualifier);
      }
    }
    return families.values().stream().flatMap(rows -> ContinuedText.in(rows).stream()).toList();
  }

  private void write(SourceRow row, @Nullable Domain domain, CarriedRows carried) {
    Basic resource = carried.add(row.dataset.name(), number(row), row.get("SPDEVID"));
    for (String name : row.dataset.columnNames()) {
      if (!name.equals("DIVAL")
          || row.get(name).isEmpty()
          || !carried.putInDevice(resource, row.get("DIPARMCD"), row.get(name), row.values(name))) {
        carry(row, name, resource);
      }
    }
    SourceOverride kind = domain == null ? null : reader.classOf(domain);
    if (kind != null) {
      resource.addExtension(kind.toExtension());
    }
  }

  private int number(SourceRow row) {
    return counts.merge(row.dataset.name(), 1, Integer::sum);
  }

  private void carry(SourceRow row, String name, DomainResource resource) {
    if (!row.get(name).isEmpty() && !name.equals("STUDYID") && !name.equals("DOMAIN")) {
      OverrideWriter.carry(
          SourceOverride.of(name, row.get(name), ""), row.values(name), resource, study.ledger());
    }
  }

  /**
   * Describes the datasets that were converted. Those of one name become one, with the variables of
   * all.
   */
  void describe(List<Dataset> datasets, Map<String, Lineage> declared) {
    Map<String, Map<String, Column>> byName = new HashMap<>();
    for (Dataset dataset : datasets) {
      Domain domain = reader.tableOf(dataset);
      String name = domain == null ? dataset.name() : SdtmSubjectReader.outputName(dataset, domain);
      Map<String, Column> columns = byName.computeIfAbsent(name, first -> new LinkedHashMap<>());
      for (Column column : dataset.columns()) {
        if (Variable.isName(column.name())
            && (domain == null || !reader.screener().isIdentifier(domain, column))) {
          columns.putIfAbsent(column.name(), column);
        }
      }
      PlanDefinition plan =
          DatasetShapes.describe(
              run.study(), dataset.named(name, dataset.label()), columns.values());
      CarriedLineage.write(declared, dataset.name(), columns.keySet(), plan);
      study.add(plan);
    }
  }
}
