package org.dm1bridge.cdisc.internal.sdtm.write;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.RowSources;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.WithheldValues;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.tabular.TargetCell;
import org.jspecify.annotations.Nullable;

/**
 * Keeps on disk which field of which form filled each cell. The datasets are checked when the
 * subjects' ledgers are long gone, and this ties those findings back to the source.
 *
 * <p>A subject's rows are a list of numbers. Each row has its domain, the hash of its key and its
 * count of cells, and each cell its {@link Origin} and its repeat instance.
 */
final class CellSourceIndex implements RowSources, Closeable {
  private static final String DEMOGRAPHICS = "DM";
  private static final String REQUIRED_IS_EMPTY = "CORE-000356";
  private static final int ROW_HEAD = 3;
  private static final int SUBJECTS_AT_HAND = 16;

  /** There are no more of these than the project has fields, events and variables. */
  private record Origin(
      String variable, String form, String column, String event, boolean withheld) {}

  private record Rows(String domain, String keyVariable) {}

  /**
   * A subject that was read back. Findings come in the order of the rows, so it keeps its place.
   */
  private static final class Cursor {
    final SubjectFile.Entry entry;
    int at;

    Cursor(SubjectFile.Entry entry) {
      this.entry = entry;
    }
  }

  private final Map<Origin, Integer> numbers = new ConcurrentHashMap<>();
  private final List<Origin> origins = new ArrayList<>();
  private final Map<String, Rows> domains = new ConcurrentHashMap<>();
  private final Map<String, Cursor> atHand = new LinkedHashMap<>();
  private final SubjectFile file;

  CellSourceIndex(ScratchFolder scratch) {
    file = new SubjectFile(scratch);
  }

  /** What to keep of a subject, or null if they did not come from forms. Thread-safe. */
  SubjectFile.@Nullable Entry examine(SubjectRows subject, String usubjid) {
    String recordId = Account.shownRecordId(subject.record());
    if (recordId == null) {
      return null;
    }
    IntStream.Builder rows = IntStream.builder();
    List<Integer> cells = new ArrayList<>();
    for (SdtmRow row : subject.all()) {
      Domain domain = row.domain();
      if (!domain.rowKey().isEmpty() || domain.name().equals(DEMOGRAPHICS)) {
        if (!domains.containsKey(domain.name())) {
          domains.put(domain.name(), new Rows(domain.name(), domain.rowKey()));
        }
        cells.clear();
        if (!row.has(domain.topic())) {
          // It comes first, so that it stands for the row.
          addCell(domain.topic(), subject.record().withheld().topicOf(row.resource()), true, cells);
        }
        addCells(row, subject.record().ledger(), cells);
        String key = domain.rowKey().isEmpty() ? "" : row.get(domain.rowKey());
        rows.add(domain.name().hashCode()).add(key.hashCode()).add(cells.size() / 2);
        cells.forEach(rows::add);
      }
    }
    return new SubjectFile.Entry(usubjid, recordId, rows.build().toArray());
  }

  private void addCells(SdtmRow row, Ledger ledger, List<Integer> cells) {
    for (int i = row.nextFilled(0); i >= 0; i = row.nextFilled(i + 1)) {
      TargetCell cell = row.cell(i);
      SourceValue value =
          cell == null || cell.source() == null || row.domain().variables().get(i).position() < 0
              ? null
              : ledger.sourceOf(cell.resource(), cell.source());
      if (value != null) {
        addCell(row.domain().variables().get(i).name(), value, false, cells);
      }
    }
  }

  private void addCell(
      String variable, @Nullable SourceValue value, boolean withheld, List<Integer> cells) {
    FindingSource source = value == null ? null : value.source();
    if (source != null) {
      cells.add(
          number(new Origin(variable, source.form(), source.column(), source.event(), withheld)));
      cells.add(source.instance().isEmpty() ? 0 : Integer.parseInt(source.instance()));
    }
  }

  private int number(Origin origin) {
    Integer known = numbers.get(origin);
    if (known != null) {
      return known;
    }
    synchronized (origins) {
      return numbers.computeIfAbsent(
          origin,
          first -> {
            origins.add(first);
            return origins.size() - 1;
          });
    }
  }

  void add(SubjectFile.Entry subject) throws IOException {
    file.add(subject);
  }

  @Override
  public Finding locate(Finding finding, Dataset dataset, String[] row) {
    int subjectAt = file.isEmpty() ? -1 : dataset.indexOf("USUBJID");
    if (subjectAt < 0) {
      return finding;
    }
    Rows rows = domains.get(dataset.name());
    int keyAt =
        rows == null || rows.keyVariable().isEmpty() ? -1 : dataset.indexOf(rows.keyVariable());
    synchronized (this) {
      Cursor subject = subject(row[subjectAt]);
      if (subject == null) {
        return finding;
      }
      if (rows == null || !seek(subject, rows.domain(), keyAt < 0 ? "" : row[keyAt])) {
        return finding.from(FindingSource.UNKNOWN.ofRecord(subject.entry.recordId()));
      }
      FindingSource source =
          sourceOf(subject, finding.field(), !rows.domain().equals(DEMOGRAPHICS));
      Finding told =
          missesWithheldTopic(finding, subject)
              ? finding.saying(finding.severity(), WithheldValues.MESSAGE)
              : finding;
      return told.from(source.ofRecord(subject.entry.recordId()));
    }
  }

  /** Whether a finding asks for the cursor's row's withheld topic, or for its dictionary term. */
  private boolean missesWithheldTopic(Finding finding, Cursor subject) {
    int[] rows = subject.entry.numbers();
    String variable = finding.field();
    if (variable == null
        || !finding.code().equals(REQUIRED_IS_EMPTY)
        || rows[subject.at + 2] == 0) {
      return false;
    }
    Origin first = origins.get(rows[subject.at + ROW_HEAD]);
    return first.withheld() && (variable.equals(first.variable()) || variable.endsWith("DECOD"));
  }

  private @Nullable Cursor subject(String usubjid) {
    Cursor cursor = atHand.remove(usubjid);
    if (cursor == null) {
      SubjectFile.Entry entry = Uncheck.apply(file::find, usubjid);
      if (entry == null) {
        return null;
      }
      cursor = new Cursor(entry);
    }
    atHand.put(usubjid, cursor);
    if (atHand.size() > SUBJECTS_AT_HAND) {
      atHand.remove(atHand.keySet().iterator().next());
    }
    return cursor;
  }

  /** Moves the cursor to a row, and tells whether the subject has it. */
  private static boolean seek(Cursor subject, String domain, String key) {
    int[] rows = subject.entry.numbers();
    for (int seen = 0; seen < rows.length; ) {
      int at = subject.at;
      if (rows[at] == domain.hashCode() && rows[at + 1] == key.hashCode()) {
        return true;
      }
      int length = ROW_HEAD + 2 * rows[at + 2];
      seen += length;
      subject.at = (at + length) % rows.length;
    }
    return false;
  }

  /**
   * The source of a variable in the cursor's row.
   *
   * @param orOfRow whether the row's result, or else its first cell, stands in for an empty or
   *     derived variable
   */
  private FindingSource sourceOf(Cursor subject, @Nullable String variable, boolean orOfRow) {
    int[] rows = subject.entry.numbers();
    FindingSource found = FindingSource.UNKNOWN;
    for (int cell = 0; cell < rows[subject.at + 2]; cell++) {
      int at = subject.at + ROW_HEAD + 2 * cell;
      Origin origin = origins.get(rows[at]);
      String instance = rows[at + 1] == 0 ? "" : Integer.toString(rows[at + 1]);
      FindingSource source =
          FindingSource.ofRow(origin.event(), instance).in(origin.form(), origin.column());
      if (origin.variable().equals(variable)) {
        return source;
      }
      if (orOfRow && (cell == 0 || origin.variable().endsWith("ORRES"))) {
        found = source;
      }
    }
    return found;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
