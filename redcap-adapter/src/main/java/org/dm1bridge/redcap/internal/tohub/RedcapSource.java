package org.dm1bridge.redcap.internal.tohub;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.ProjectExcerpt;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.redcap.internal.hub.ColumnValues;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectLabels;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.jspecify.annotations.Nullable;

/**
 * A REDCap export as a source of subjects. A reader {@linkplain #add adds} its rows in any order,
 * and then {@linkplain #seal seals} it.
 */
public final class RedcapSource implements Source {
  private static final int FHIR_BYTES_PER_BYTE = 10;

  private final @Nullable Project dictionary;
  private final String idColumn;
  private final FormTables tables;
  private final Run run;
  private final ColumnInventory inventory = new ColumnInventory();
  private final ExportRowCodec codec = new ExportRowCodec(inventory);
  private final SortedSpool spool;
  private ColumnValues values;
  private ConsentFields.@Nullable Readings readings;
  private @Nullable ExcerptRows excerpt;
  private BiConsumer<String, SubjectRecord> mapped = (id, record) -> {};
  private @Nullable ValueSamples samples;
  private @Nullable RecordMapper mapper;
  private boolean recordsConsent;
  private long count;
  private Project.Layout layout;
  private Map<String, String> titles = Map.of();

  /**
   * An empty source.
   *
   * @param dictionary the project's, or null for an export of forms that all have mapping tables
   * @param idColumn the name of the record id
   */
  public RedcapSource(@Nullable Project dictionary, String idColumn, FormTables tables, Run run) {
    this.dictionary = dictionary;
    layout = dictionary == null ? Project.Layout.UNKNOWN : dictionary.layout();
    this.idColumn = idColumn;
    this.tables = tables;
    this.run = run;
    values = new ColumnValues(dictionary, tables, run);
    samples = dictionary != null && run.awaitsDraft() ? new ValueSamples() : null;
    spool = new SortedSpool(run.scratch(), NaturalOrder::compare);
  }

  /**
   * Notes a file's header, in order, so that columns that are blank throughout are known to be
   * there.
   */
  public void addColumns(Collection<String> columns) {
    columns.forEach(inventory::number);
  }

  /**
   * Gives what is known of the project's events and codes, which an export without a dictionary
   * lacks.
   */
  public void layout(Project.Layout known) {
    layout = known;
  }

  /** Keeps some values of each column from now on, for {@link #survey}. */
  public void sampleValues() {
    samples = new ValueSamples();
  }

  /**
   * Gives the forms' titles, and the project in whose words findings are told until the rows end.
   */
  public void describe(Project known, Map<String, String> formTitles) {
    titles = formTitles;
    run.tally().labels(new ProjectLabels(known, tables, titles));
  }

  public void add(ExportRow row) throws IOException {
    if (row.key().instance().equals("NA")) {
      throw new BridgeException(
          "unreadable-input",
          row.file()
              + ":"
              + row.line()
              + ": blank cells are written as NA, as R does, and NA may also be a real answer. Save the file with write.csv(..., na = \"\", row.names = FALSE).");
    }
    values.add(row, layout);
    if (samples != null) {
      samples.add(row);
    }
    // Encoding also tells the inventory of the row.
    byte[] encoded = codec.encode(row);
    if (excerpt != null) {
      excerpt.add(row);
    } else {
      spool.add(row.record().strip(), encoded);
    }
  }

  /** Keeps only the first records from now on, for {@link #excerpt}. */
  public void keepExcerpt() {
    excerpt = new ExcerptRows();
  }

  /** Ends the input, and gives its project with the first records. */
  public ProjectExcerpt excerpt(ProjectSetup setup) {
    return new RedcapExcerpt(
        completeProject(), inventory, values, tables, setup, Objects.requireNonNull(excerpt));
  }

  /** Seals a source of a few rows, whose fields are judged by what their whole export showed. */
  RedcapSource sealExcerpt(
      List<ExportRow> rows,
      Set<String> undescribed,
      ColumnValues ofWhole,
      ConsentFields.Readings known,
      BiConsumer<String, SubjectRecord> listener)
      throws IOException {
    for (ExportRow row : rows) {
      spool.add(row.record().strip(), codec.encode(row));
    }
    inventory.undescribed().addAll(undescribed);
    values = ofWhole;
    readings = known;
    mapped = listener;
    return seal();
  }

  private Project completeProject() {
    Project project = inventory.complete(dictionary, layout, idColumn, tables, run);
    describe(project, titles);
    run.study(run.study().withMissingDataCodes(project.layout().missingDataCodes()));
    return project;
  }

  /** Ends the input, for the sake of the field map that {@link #seal} would draft. */
  public FieldMap draftFieldMap() {
    return draft(completeProject());
  }

  /** Ends the input, and describes its project. The subjects that a gate passes give the hints. */
  public ProjectSurvey survey(
      ProjectSetup setup, @Nullable BiPredicate<SubjectRecord, Boolean> gate) throws IOException {
    Project project = completeProject();
    ProjectSurveyor surveyor =
        new ProjectSurveyor(
            project, inventory, values, Objects.requireNonNull(samples), tables, run);
    if (gate != null) {
      try {
        seal(project);
        records()
            .forEachRemaining(
                record ->
                    surveyor.hints.offer(
                        rows(record), rows -> gate.test(mapper().map(rows), recordsConsent)));
      } catch (BridgeException stopped) {
        // What stops a conversion lets no subject through, but the project can still be described.
        return surveyor.survey(setup);
      }
    }
    return surveyor.survey(setup);
  }

  private FieldMap draft(Project project) {
    return new FieldMapDraft(project, inventory.undescribed(), values, tables, run)
        .of(Objects.requireNonNull(dictionary), Objects.requireNonNull(samples));
  }

  /** Ends the input, and returns this source. */
  public RedcapSource seal() throws IOException {
    return seal(completeProject());
  }

  private RedcapSource seal(Project project) throws IOException {
    if (samples != null && run.awaitsDraft()) {
      run.fieldMap(draft(project));
    }
    mapper = new RecordMapper(project, inventory, values, readings, tables, run);

    reportUnknownNames(project);
    recordsConsent =
        project.columns().stream().map(ExportColumn::name).anyMatch(mapper::feedsConsent);
    List<String> exported = inventory.names();
    if (recordsConsent
        && !exported.isEmpty()
        && exported.stream().noneMatch(mapper::feedsConsent)) {
      run.report(
          Finding.warning(
              "consent-hidden",
              "The project has consent fields, but the export does not. Export them too; your export rights may hide them."));
    }
    recordsConsent |= mapper.consent().rules().asksConsent();
    for (Iterator<SortedSpool.Group> records = spool.groups(); records.hasNext(); ) {
      SortedSpool.Group record = records.next();
      if (record.key().isEmpty()) {
        rejectUnnamed(rows(record));
      } else {
        count++;
      }
    }
    return this;
  }

  private void reportUnknownNames(Project project) {
    Study study = run.study();
    for (String name :
        Sets.union(Sets.union(study.identifiers(), study.notIdentifiers()), study.keepFreeText())) {
      // A name with a dot is a FHIR element or an SDTM variable.
      if (project.field(name) == null
          && name.indexOf('.') < 0
          && !study.formerIdentifiers().contains(name)) {
        String hint = Names.didYouMean(name, Lists.transform(project.fields(), Field::name));
        String message =
            "The study's list of "
                + (study.keepFreeText().contains(name) ? "free text to keep" : "identifiers")
                + " names a field that the project does not have."
                + hint;
        run.report(Finding.warning("unknown-field", message).in(name));
      }
    }
  }

  private void rejectUnnamed(List<ExportRow> rows) throws IOException {
    HubRecord orphans = new HubRecord();
    for (ExportRow row : rows) {
      for (ExportRow.Value cell : row.cells()) {
        if (mapper().feedsConsent(cell.column()) || mapper().consent().isDecisive(cell)) {
          throw new BridgeException(
              "refusal-without-subject",
              row.file()
                  + ":"
                  + row.line()
                  + ": this row has a consent answer but no record id, so it may be anyone's refusal. Give it its record id.");
        }
        orphans
            .ledger()
            .read(row.file(), cell.line(), row.key().instrument(), cell.column())
            .stop(Fate.REJECTED, "its row has no record id");
      }
      if (!row.cells().isEmpty()) {
        orphans.report(
            Finding.error(
                    "missing-record-id",
                    "This row has no record id, so its values belong to nobody. Enter the id.")
                .at(row.file(), row.line())
                .in(idColumn));
      }
    }
    run.tally().add(Account.ofStudy(orphans, run.options().ledger()));
  }

  private RecordMapper mapper() {
    return Objects.requireNonNull(mapper, "The source is not sealed");
  }

  /** A view that decodes a row whenever it is asked for. */
  private List<ExportRow> rows(SortedSpool.Group record) {
    return Lists.transform(record.records(), bytes -> codec.decode(record.key(), bytes));
  }

  private Iterator<SortedSpool.Group> records() throws IOException {
    return Iterators.filter(spool.groups(), record -> !record.key().isEmpty());
  }

  @Override
  public boolean recordsConsent() {
    return recordsConsent;
  }

  @Override
  public ConsentFields consentFields() {
    return mapper().consent().fields();
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public void pseudonyms(Consumer<String> each) throws IOException {
    records().forEachRemaining(record -> each.accept(mapper().pseudonym(rows(record))));
  }

  @Override
  public Iterator<Subject> subjects() throws IOException {
    return Iterators.transform(
        records(),
        record ->
            new Subject(
                FHIR_BYTES_PER_BYTE * record.bytes(),
                () -> map(record),
                () -> mapper().count(rows(record))));
  }

  private SubjectRecord map(SortedSpool.Group rows) {
    SubjectRecord record = mapper().map(rows(rows));
    mapped.accept(rows.key(), record);
    return record;
  }

  @Override
  public void addStudyData(HubRecord study) {
    mapper().addStudyData(study);
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
