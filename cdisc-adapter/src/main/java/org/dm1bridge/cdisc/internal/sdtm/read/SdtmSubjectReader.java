package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.sdtm.SubjectLinks;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.derive.Demographics;
import org.dm1bridge.cdisc.internal.sdtm.derive.DiagnosisRows;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.RowWriter;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;
import org.dm1bridge.core.tabular.store.Rows;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Writes one subject's SDTM rows into the hub through the domain tables. Thread-safe. */
final class SdtmSubjectReader {
  static final String NO_TABLE = "its domain has no mapping table";

  /** The dataset of a raw row whose one cell is a token of {@link SubjectLinks}. */
  static final Dataset LINKS = Dataset.read("", SubjectLinks.TOKENS, "", List.of(), Rows.NONE);

  private static final int MANY_ROWS = 5_000;
  private static final Finding NOT_IN_DM =
      Finding.warning(
          "subject-not-in-dm",
          "The subject has no row in DM, so nothing is known of them but USUBJID. Add the DM dataset.");
  private static final Finding TWICE_IN_DM =
      Finding.error(
          "duplicate-subject",
          "DM has this subject twice, and only the first row was used. Remove one.");
  private static final Finding NO_RESOURCE =
      Finding.info(
          "row-not-mapped",
          "No clinical resource fits this row, as when it says that a question was not asked, so it is kept in a Basic resource.");
  private static final Finding UNKNOWN_OCCURRENCE =
      Finding.info(
          "unknown-occurrence",
          "It is not known to have occurred, so the row is kept in a Basic resource, which says neither.");
  static final Finding RENUMBERED =
      Finding.warning(
          "sequence-not-unique",
          "This row's sequence number is missing or is another row's too, so it gets a new one in SDTM output.");

  /** A row as it stands in its file. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record RawRow(Dataset dataset, int line, String[] cells) {}

  private final String sourceStudyId;
  private final boolean collected;
  private final Study study;
  private final Tabulator tabulator;
  private final RowScreener screener;

  SdtmSubjectReader(StudyDatasets data, Run run) {
    sourceStudyId = data.studyId().strip();
    collected = data.collected();
    study = run.study();
    tabulator = new Tabulator(new HubRecord(), null, run.terminology(), study);
    screener = new RowScreener(tabulator.domains(), collected, run);
  }

  /** The table that reads a dataset, or null. */
  @Nullable Domain tableOf(Dataset dataset) {
    return tabulator.domains().of(dataset);
  }

  DomainTables domains() {
    return tabulator.domains();
  }

  RowScreener screener() {
    return screener;
  }

  /** What tells the class of a sponsor's domain on the way back, or null for any other domain. */
  @Nullable SourceOverride classOf(Domain domain) {
    return domains().hasOwnTable(domain.name()) || Sdtmig.template(domain.name()) != null
        ? null
        : SourceOverride.of(DomainTables.CLASS, domain.template().observationClass(), "");
  }

  /** The name under which a dataset comes back. Only a general observation class can be split. */
  static String outputName(Dataset dataset, Domain domain) {
    boolean split =
        dataset.name().length() <= domain.name().length() + 2
            && !domain.template().classByVariables().isEmpty();
    return split ? dataset.name() : domain.name();
  }

  /** Stops the run for a row without a subject that takes a consent back. */
  void refuseIfConsent(SourceRow row) {
    Domain domain = tableOf(row.dataset);
    Route route = domain == null ? null : domain.table().routeBack(row::get);
    if (route != null
        && route.slot().type().equals("Consent")
        && route.mode() != RouteMode.Standard.MATCHING) {
      throw new BridgeException(
          "refusal-without-subject",
          "%s:%s: this withdrawal of consent does not say whose it is. Fill in USUBJID."
              .formatted(row.dataset.file(), row.line));
    }
  }

  /** A record that counts the same cells as {@link #read}, and reads none. */
  SubjectRecord count(String pseudonym, List<RawRow> raw) {
    SubjectRecord record = new SubjectRecord(study, pseudonym);
    for (RawRow one : raw) {
      if (!one.dataset.name().equals(LINKS.name())) {
        var unused = new SourceRow(one.dataset, one.line, one.cells, record.ledger());
      }
    }
    return record;
  }

  SubjectRecord read(String subjectId, List<RawRow> raw) {
    SubjectRecord record = new SubjectRecord(study, subjectId);
    Map<String, List<SourceRow>> byDomain = new HashMap<>();
    List<SourceRow> qualifiers = new ArrayList<>();
    List<SourceRow> relations = new ArrayList<>();
    Map<String, String> texts = new HashMap<>();
    List<String> tokens = new ArrayList<>();
    for (RawRow one : raw) {
      if (one.dataset.name().equals(LINKS.name())) {
        tokens.add(one.cells[0]);
        continue;
      }
      if (raw.size() > MANY_ROWS) {
        // Most texts repeat, and one copy of each leaves room for the resources.
        Arrays.setAll(one.cells, i -> texts.computeIfAbsent(one.cells[i], first -> first));
      }
      SourceRow row = new SourceRow(one.dataset, one.line, one.cells, record.ledger());
      if (one.dataset.isSupplemental()) {
        qualifiers.add(row);
      } else if (one.dataset.name().equals("RELREC")) {
        relations.add(row);
      } else if (tableOf(one.dataset) == null) {
        row.stopAll(Fate.UNMAPPED, NO_TABLE);
      } else {
        byDomain.computeIfAbsent(one.dataset.domain(), name -> new ArrayList<>()).add(row);
      }
    }
    RowFinder finder = new RowFinder(byDomain);
    QualifierMerger merger = new QualifierMerger(record);
    merger.merge(qualifiers, finder, name -> tabulator.domains().named(name) != null);
    Map<Domain, List<SourceRow>> rows = new LinkedHashMap<>();
    for (Domain domain : tabulator.domains().all()) {
      rows.put(domain, byDomain.getOrDefault(domain.name(), List.of()));
    }
    rows.forEach((domain, own) -> own.forEach(row -> row.joinCodes(domain.codeQualifiers())));
    Map<SourceValue, String> cut = screen(subjectId, rows, merger, record);
    if (SharedSequences.renumber(rows, relations, finder, record)) {
      finder = new RowFinder(byDomain);
    }
    mergeDiagnoses(rows, byDomain.getOrDefault("DM", List.of()), relations, finder);
    identify(subjectId, byDomain.getOrDefault("DM", new ArrayList<>()), record);
    for (SourceRow row :
        tokens.isEmpty() ? List.<SourceRow>of() : byDomain.getOrDefault("DM", List.of())) {
      row.put(SourceOverride.of(SubjectLinks.TOKENS, String.join(" ", tokens), ""), List.of());
    }
    Map<SourceRow, Resource> made = new LinkedHashMap<>();
    rows.forEach((domain, own) -> write(domain, own, record, made));
    List<SourceRow> verbatim = RelrecReader.link(relations, finder, made, domains(), record);
    if (!verbatim.isEmpty()) {
      write(Objects.requireNonNull(domains().named("RELREC")), verbatim, record, made);
    }
    CollectedDoses.link(rows, made, record);
    OverrideWriter.attach(made, cut, collected, tabulator, record);
    return record;
  }

  /** Returns the values that were coarsened, each with the reason. */
  private Map<SourceValue, String> screen(
      String subjectId,
      Map<Domain, List<SourceRow>> rows,
      QualifierMerger merger,
      SubjectRecord record) {
    List<SourceRow> all = rows.values().stream().flatMap(List::stream).toList();
    List<String> ownIds = new ArrayList<>(List.of(subjectId));
    List<ContinuedText> continued = new ArrayList<>();
    for (SourceRow row : all) {
      if (row.dataset.domain().equals("DM")) {
        ownIds.add(row.get("SUBJID"));
      }
      if (row.hasNumberedCell()) {
        continued.addAll(ContinuedText.in(List.of(row)));
      }
    }
    Map<SourceValue, String> cut = screener.apply(rows, record, false);
    TextScreener texts = screener.texts();
    all.forEach(row -> texts.screen(row, ownIds, record.secrets()));
    continued.forEach(text -> texts.screen(text, ownIds, record.secrets()));
    merger
        .joinedTexts()
        .forEach((text, unspaced) -> texts.screenMerged(text, unspaced, ownIds, record.secrets()));
    return cut;
  }

  private void mergeDiagnoses(
      Map<Domain, List<SourceRow>> rows,
      List<SourceRow> demographics,
      List<SourceRow> relations,
      RowFinder finder) {
    String reference = demographics.isEmpty() ? "" : demographics.get(0).get("RFSTDTC");
    rows.forEach(
        (domain, own) -> {
          if (own.size() > 1 && !domain.derivedBy(DiagnosisRows.NAME).isEmpty()) {
            Set<SourceRow> related = new HashSet<>();
            relations.forEach(relation -> related.addAll(finder.find(relation)));
            new DiagnosisMerger(domain).merge(own, related, reference, collected);
          }
        });
  }

  private void identify(String subjectId, List<SourceRow> demographics, SubjectRecord record) {
    while (demographics.size() > 1) {
      SourceRow second = demographics.remove(1);
      record.report(second.locate(TWICE_IN_DM, "USUBJID"));
      second.stopAll(Fate.REJECTED, "the subject is in DM twice");
    }
    SourceOverride own = SourceOverride.of("USUBJID", subjectId, "");
    if (demographics.isEmpty()) {
      record.report(NOT_IN_DM);
      record.patient().addIdentifier().setSystem(Fhir.PSEUDONYM).setValue(subjectId);
      record.patient().addExtension(own.toExtension());
      return;
    }
    SourceRow row = demographics.get(0);
    boolean otherStudy = !row.get("STUDYID").isEmpty() && !row.get("STUDYID").equals(sourceStudyId);
    row.put(
        SourceOverride.of(
            "STUDYID", otherStudy ? row.get("STUDYID") : Demographics.studyId(study), ""),
        List.of());
    row.put(own, List.of());
    if (row.get("SUBJID").isEmpty()) {
      row.put(SourceOverride.of("SUBJID", subjectId, ""), List.of());
    }
  }

  private void write(
      Domain domain, List<SourceRow> rows, SubjectRecord record, Map<SourceRow, Resource> made) {
    Function<SourceRow, String> keyOf =
        row ->
            SdtmDecimals.parse(row.get(domain.rowKey())) == null
                ? ""
                : SourceRow.keyOf(row.get(domain.rowKey()));
    Map<String, Long> uses =
        rows.stream().collect(Collectors.groupingBy(keyOf, Collectors.counting()));
    Map<String, Integer> seen = new HashMap<>();
    Set<List<String>> numbers = new HashSet<>();
    for (SourceRow row : rows) {
      if (!RowScreener.admitsOccurrence(row, record)) {
        continue;
      }
      Route route = domain.routeBack(row::get);
      if (domain.isLastResort(route) && domain.table().routes().size() > 1) {
        String occurrence = row.dataset.prefix() + "OCCUR";
        record.report(
            List.of("U", "NA").contains(row.get(occurrence)) || domain.isUnanswered(row::get)
                ? row.locate(UNKNOWN_OCCURRENCE, occurrence)
                : row.locate(NO_RESOURCE, domain.topic()));
      }
      place(row, domain);
      String key = keyOf.apply(row);
      int turn = seen.merge(key, 1, Integer::sum);
      boolean repeated = !numbers.add(List.of(key, row.get(domain.sequenceScope())));
      if ((repeated || key.isEmpty())
          && domain.rowKey().endsWith("SEQ")
          && row.dataset.has(domain.rowKey())) {
        record.report(row.locate(RENUMBERED, domain.rowKey()));
      }
      // Rows that share a number each get an id of their own, which the number alone does not name.
      String copy = uses.getOrDefault(key, 0L) > 1 ? Integer.toString(turn) : "";
      RowOrigin origin = new RowOrigin(domain.name(), copy, key, route.slot().name());
      made.put(row, write(route, row, origin, record));
    }
  }

  /** Notes on a row what the way back needs to put it where it was. */
  private void place(SourceRow row, Domain domain) {
    SourceOverride kind = classOf(domain);
    if (kind != null) {
      row.put(kind, List.of());
    }
    if (!row.dataset.name().equals(domain.name())
        && !outputName(row.dataset, domain).equals(domain.name())) {
      row.put(SourceOverride.of(SdtmRow.DATASET, row.dataset.name(), ""), List.of());
    }
    if (row.get("USUBJID").isEmpty() && domain.position("USUBJID") >= 0) {
      row.put(SourceOverride.of("USUBJID", "", ""), List.of());
    }
  }

  private Resource write(Route route, SourceRow row, RowOrigin origin, SubjectRecord record) {
    Map<String, SourceCell> cells = new HashMap<>();
    for (SourceOverride cell : row.cells()) {
      List<SourceValue> values = row.values(cell.name());
      cells.put(cell.name(), new SourceCell(cell.value(), values.isEmpty() ? null : values.get(0)));
    }
    RowWriter writer = new RowWriter(route.table().mapping(), cells, origin, record, study);
    // A row always gets its resource, even one whose cells all become overrides.
    Resource resource = writer.require(route.slot());
    writer.write(route::fills);
    row.unread().stream().sorted().forEach(writer::markUnread);
    if (resource instanceof Consent) {
      for (MappingRule rule : route.slot().rules()) {
        boolean unread =
            row.unread().contains(rule.column()) || writer.failure(rule.column()) != null;
        if (unread && rule.path() != null) {
          record.consentUnread(String.valueOf(rule.path()));
        }
      }
    }
    writer.resources().values().forEach(record::settle);
    return resource;
  }
}
