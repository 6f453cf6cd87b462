package org.dm1bridge.cdisc.internal.sdtm.read;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.sdtm.CarriedDesign;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;
import org.dm1bridge.core.tabular.store.RowCodec;
import org.dm1bridge.core.tabular.store.Rows;
import org.hl7.fhir.r4.model.PlanDefinition;

/** The rows of a study's datasets, grouped by USUBJID. */
final class SdtmSource implements Source {

  private static final Finding UNMAPPED_DOMAIN =
      Finding.warning(
          "unmapped-domain",
          "This dataset has no mapping table, so it was not converted. Add one under cdisc/ in a --mappings folder.");
  private static final Finding NO_SUBJECT =
      Finding.error(
          "row-without-subject",
          "This row does not say whose it is. Fill in USUBJID, or on a CDASH form SITEID and SUBJID.");

  private static final int FHIR_BYTES_PER_BYTE = 5;

  private final StudyDatasets data;
  private final Run run;
  private final SortedSpool spool;
  private final SdtmSubjectReader reader;

  private final Map<String, String> subjectOfRelative = new HashMap<>();
  private boolean recordsConsent;
  private long count;

  SdtmSource(StudyDatasets data, Run run) throws IOException {
    this.data = data;
    this.run = run;
    if (!data.studyId().isBlank()) {
      run.study(run.study().withDefaultId(data.studyId().strip()));
    }

    reader = new SdtmSubjectReader(data, run);
    spool = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    // An associated person's qualifiers find their subject through the parent dataset.
    for (boolean supplemental : List.of(false, true)) {
      for (int i = 0; i < data.datasets().size(); i++) {
        if (data.datasets().get(i).isSupplemental() == supplemental) {
          spool(i);
        }
      }
    }
    spool.groups().forEachRemaining(group -> count++);
  }

  private void spool(int index) throws IOException {
    Dataset dataset = data.datasets().get(index);
    Domain domain = reader.tableOf(dataset);
    if (domain == null
        && !dataset.isSupplemental()
        && !dataset.name().equals("RELREC")
        && !CarriedDesign.takes(dataset.name())) {
      run.report(UNMAPPED_DOMAIN.at(dataset.file(), 0).in(dataset.name()));
    }
    List<ResourceSlot> consents = new ArrayList<>();
    for (Route route : domain == null ? List.<Route>of() : domain.table().routes()) {
      if (route.slot().type().equals("Consent") && route.mode() == RouteMode.Standard.MATCHING) {
        consents.add(route.slot());
      }
    }
    Function<String[], String> subjectOf = subjectsIn(dataset);
    RowCodec codec = new RowCodec();
    Rows rows = dataset.rows();
    rows.forEach(
        (cells, line) -> {
          String subject = subjectOf.apply(cells);
          if (!subject.isEmpty()) {
            for (ResourceSlot consent : consents) {
              recordsConsent =
                  recordsConsent || consent.accepts(name -> cell(cells, dataset.indexOf(name)));
            }
            codec.add(new String[] {Integer.toString(index), Integer.toString(line)});
            codec.add(cells);
            spool.add(subject, codec.take());
          }
        });
  }

  private Function<String[], String> subjectsIn(Dataset dataset) {
    int own = dataset.indexOf("USUBJID");
    int relative = dataset.indexOf("APID");
    int related = relative < 0 ? -1 : dataset.indexOf("RSUBJID");
    return cells -> {
      if (!cell(cells, related).isEmpty()) {
        subjectOfRelative.putIfAbsent(cell(cells, relative), cell(cells, related));
        return cell(cells, related);
      }
      return cell(cells, own).isEmpty() && dataset.isSupplemental()
          ? subjectOfRelative.getOrDefault(cell(cells, relative), "")
          : cell(cells, own);
    };
  }

  private static String cell(String[] cells, int at) {
    return at < 0 ? "" : cells[at].strip();
  }

  @Override
  public boolean recordsConsent() {
    return recordsConsent;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public void pseudonyms(Consumer<String> each) throws IOException {
    spool.groups().forEachRemaining(group -> each.accept(pseudonym(group)));
  }

  /** SUBJID, or else USUBJID. */
  private String pseudonym(SortedSpool.Group group) {
    return group.records().stream()
        .map(this::unpack)
        .filter(row -> row.dataset().domain().equals("DM"))
        .findFirst()
        .map(row -> cell(row.cells(), row.dataset().indexOf("SUBJID")))
        .filter(id -> !id.isEmpty())
        .orElse(group.key());
  }

  private SdtmSubjectReader.RawRow unpack(byte[] packed) {
    List<String[]> parts = RowCodec.unpack(packed);
    return new SdtmSubjectReader.RawRow(
        data.datasets().get(Integer.parseInt(parts.get(0)[0])),
        Integer.parseInt(parts.get(0)[1]),
        parts.get(1));
  }

  @Override
  public Iterator<Subject> subjects() throws IOException {
    return Iterators.transform(spool.groups(), this::subject);
  }

  private Subject subject(SortedSpool.Group group) {
    return new Subject(
        FHIR_BYTES_PER_BYTE * group.bytes(),
        () -> reader.read(group.key(), Lists.transform(group.records(), this::unpack)));
  }

  /** Accounts for the rows that are no subject's. */
  @Override
  public void addStudyData(HubRecord study) throws IOException {
    Map<String, Integer> designRows = new HashMap<>();
    for (Dataset dataset : data.datasets()) {
      Function<String[], String> subjectOf = subjectsIn(dataset);
      Rows rows = dataset.rows();
      rows.forEach(
          (cells, line) -> {
            if (subjectOf.apply(cells).isEmpty()) {
              account(new SourceRow(dataset, line, cells, study.ledger()), designRows, study);
            }
          });
    }
  }

  private void account(SourceRow row, Map<String, Integer> designRows, HubRecord study) {
    Dataset dataset = row.dataset;
    boolean mapped = reader.tableOf(dataset) != null;
    if (CarriedDesign.takes(dataset.name())) {
      carry(row, designRows.merge(dataset.name(), 1, Integer::sum), study);
    } else if (mapped && dataset.has("USUBJID")) {
      reader.refuseIfConsent(row);
      study.report(row.locate(NO_SUBJECT, "USUBJID"));
      row.stopAll(Fate.REJECTED, "its row has no subject");
    } else {
      boolean known = mapped || dataset.isSupplemental() || dataset.name().equals("RELREC");
      row.stopAll(Fate.UNMAPPED, known ? "it is about no one subject" : SdtmSubjectReader.NO_TABLE);
    }
  }

  private void carry(SourceRow row, int number, HubRecord study) {
    PlanDefinition plan = CarriedDesign.newRow(run.study(), row.dataset.name(), number);
    for (String name : row.dataset.columnNames()) {
      if (!row.get(name).isEmpty() && !name.equals("STUDYID") && !name.equals("DOMAIN")) {
        OverrideWriter.carry(
            SourceOverride.of(name, row.get(name), ""), row.values(name), plan, study.ledger());
      }
    }
    study.add(plan);
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
