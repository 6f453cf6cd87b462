package org.dm1bridge.cdisc.internal.sdtm.read;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.sdtm.CarriedDesign;
import org.dm1bridge.cdisc.internal.sdtm.SubjectLinks;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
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

/** The rows of a study's datasets, grouped by USUBJID. */
final class SdtmSource implements Source {

  private static final Finding UNMAPPED_DOMAIN =
      Finding.warning(
          "unmapped-domain",
          "This dataset was not converted: it is no domain of SDTM, and its variables show no observation class. ADaM is not read. A domain of your own needs DOMAIN, --SEQ and a name of two letters.");
  private static final Finding EMPTY =
      Finding.info("empty-dataset", "This dataset has no rows, so nothing comes of it.");

  /** Stands for the dataset of a record that only holds a token of {@link SubjectLinks}. */
  private static final String LINK = "-1";

  private static final int FHIR_BYTES_PER_BYTE = 5;

  private final StudyDatasets data;
  private final Run run;
  private final SortedSpool spool;
  private final SdtmSubjectReader reader;

  private final RowOwners owners;
  private final List<Dataset> converted = new ArrayList<>();
  private final IdentityHashMap<Dataset, BitSet> ownerless = new IdentityHashMap<>();
  private int links;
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
    owners = new RowOwners(data.datasets());
    List<Integer> order =
        IntStream.range(0, data.datasets().size())
            .boxed()
            .sorted(Comparator.comparing(data.datasets()::get, RowOwners.ORDER))
            .toList();
    for (int index : order) {
      spool(index);
    }
    reader.screener().studyIdentifiers().seal();
    spool.groups().forEachRemaining(group -> count++);
  }

  private void spool(int index) throws IOException {
    Dataset dataset = data.datasets().get(index);
    Domain domain = reader.tableOf(dataset);
    if (dataset.rows().first() == null) {
      run.report(EMPTY.at(dataset.file(), 0).in(dataset.name()));
    } else if (domain != null || dataset.isSupplemental() || CarriedDesign.takes(dataset.name())) {
      converted.add(dataset);
    } else {
      run.report(UNMAPPED_DOMAIN.at(dataset.file(), 0).in(dataset.name()));
    }
    int related = domain == null || dataset.has("APID") ? -1 : dataset.indexOf("RSUBJID");
    List<ResourceSlot> consents = new ArrayList<>();
    for (Route route : domain == null ? List.<Route>of() : domain.table().routes()) {
      if (route.slot().type().equals("Consent") && route.mode() == RouteMode.Standard.MATCHING) {
        consents.add(route.slot());
      }
    }
    Function<String[], String> subjectOf = owners.in(dataset);
    IdentifierCollector identifiers = new IdentifierCollector(dataset, reader);
    boolean design = CarriedDesign.takes(dataset.name());
    RowCodec codec = new RowCodec();
    Rows rows = dataset.rows();
    rows.forEach(
        (cells, line) -> {
          String subject = subjectOf.apply(cells);
          if (!design) {
            identifiers.add(subject, cells);
          }
          if (subject.isEmpty()) {
            ownerless.computeIfAbsent(dataset, first -> new BitSet()).set(line);
          } else {
            for (ResourceSlot consent : consents) {
              recordsConsent =
                  recordsConsent || consent.accepts(name -> cell(cells, dataset.indexOf(name)));
            }
            String[] own = related < 0 ? cells : withToken(subject, cells, related);
            codec.add(new String[] {Integer.toString(index), Integer.toString(line)});
            codec.add(own);
            spool.add(subject, codec.take());
          }
        });
  }

  /**
   * A row with a token in place of the other subject that it names. That subject gets the token
   * too.
   */
  private String[] withToken(String subject, String[] cells, int at) throws IOException {
    String other = cell(cells, at);
    if (other.isEmpty() || other.equals(subject) || owners.isPool(other)) {
      return cells;
    }
    String[] row = cells.clone();
    row[at] = SubjectLinks.token(data.studyId(), subject, ++links);
    if (owners.isSubject(other)) {
      RowCodec codec = new RowCodec();
      codec.add(new String[] {LINK, "0"});
      codec.add(new String[] {row[at]});
      spool.add(other, codec.take());
    }
    return row;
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
        parts.get(0)[0].equals(LINK)
            ? SdtmSubjectReader.LINKS
            : data.datasets().get(Integer.parseInt(parts.get(0)[0])),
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
        () -> reader.read(group.key(), Lists.transform(group.records(), this::unpack)),
        () -> reader.count(pseudonym(group), Lists.transform(group.records(), this::unpack)));
  }

  /** Accounts for the rows that are no subject's. */
  @Override
  public void addStudyData(HubRecord study) throws IOException {
    StudyRowReader others = new StudyRowReader(reader, owners, study, run);
    for (Dataset dataset : data.datasets()) {
      BitSet lines = ownerless.getOrDefault(dataset, new BitSet());
      Rows rows = lines.isEmpty() ? Rows.NONE : dataset.rows();
      rows.forEach(
          (cells, line) -> {
            if (lines.get(line)) {
              others.add(dataset, cells, line);
            }
          });
    }
    others.finish();
    if (!data.collected()) {
      others.describe(converted, data.provenance().carried().declared());
    }
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
