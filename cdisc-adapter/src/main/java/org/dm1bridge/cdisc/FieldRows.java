package org.dm1bridge.cdisc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.sdtm.write.SdtmSink;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * The SDTM rows that some source columns reach in one conversion. The run must keep a ledger, and
 * should have few subjects, since the rows are held in memory.
 */
public final class FieldRows {
  private static final int MOST_ROWS = 6;

  /** What every row has, and tells a reader nothing. */
  private static final Set<String> ROUTINE =
      Set.of("STUDYID", "DOMAIN", "RDOMAIN", "IDVAR", "IDVARVAL", "QORIG");

  private final Set<String> columns;
  private final Map<RowKey, Set<String>> reached = new ConcurrentHashMap<>();
  private final List<Table> tables = new ArrayList<>();

  /** Some rows of a dataset, without the variables that are empty in all of them. */
  public record Table(String name, String label, List<Heading> headings, List<List<Cell>> rows) {}

  public record Heading(String name, String label) {}

  /** A value, and whether one of the source columns gave it. */
  public record Cell(String text, boolean own) {}

  private record RowKey(String dataset, String subject, String seq) {}

  public FieldRows(Set<String> columns) {
    this.columns = columns;
  }

  /** The sink of an SDTM conversion, which writes no file. */
  public Sink<?> open(HubRecord study, Run run) {
    return noting(
        new SdtmSink(
            study,
            run,
            (dataset, variable) -> true,
            true,
            (datasets, crosswalk) -> pick(datasets)));
  }

  /** The rows, once the sink has finished. */
  public List<Table> tables() {
    return tables;
  }

  private <T> Sink<T> noting(Sink<T> sink) {
    return new Sink<>() {
      @Override
      public T prepare(SubjectRecord record) {
        T prepared = sink.prepare(record);
        note(record);
        return prepared;
      }

      @Override
      public void write(T prepared) throws IOException {
        sink.write(prepared);
      }

      @Override
      public void finish() throws IOException {
        sink.finish();
      }

      @Override
      public boolean onlyReads() {
        return sink.onlyReads();
      }

      @Override
      public void close() throws IOException {
        sink.close();
      }
    };
  }

  private void note(SubjectRecord record) {
    String subject = Ascii.of(record.pseudonym()).strip();
    for (SourceValue value : record.ledger().values()) {
      if (columns.contains(value.field())) {
        for (SourceValue.Delivery cell : value.deliveries()) {
          reached
              .computeIfAbsent(
                  new RowKey(cell.dataset(), subject, cell.seq()), row -> new HashSet<>())
              .add(cell.variable());
        }
      }
    }
  }

  private void pick(StudyDatasets study) throws IOException {
    Map<String, String> subjects = new HashMap<>();
    Dataset dm = study.find("DM");
    if (dm != null) {
      dm.rows()
          .forEach((row, line) -> subjects.put(cell(dm, row, "USUBJID"), cell(dm, row, "SUBJID")));
    }

    for (Dataset dataset : study.datasets()) {
      List<List<Cell>> rows = new ArrayList<>();
      Map<String, Integer> shown = new HashMap<>();
      dataset
          .rows()
          .forEach(
              (row, line) -> {
                String id = cell(dataset, row, dataset.has("USUBJID") ? "USUBJID" : "RSUBJID");
                Set<String> own = ownVariables(dataset, row, subjects.getOrDefault(id, ""));
                if (!own.isEmpty()
                    && rows.size() < MOST_ROWS
                    && shown.merge(id, 1, Integer::sum)
                        <= Math.max(1, MOST_ROWS / subjects.size())) {
                  rows.add(
                      IntStream.range(0, row.length)
                          .mapToObj(
                              i -> new Cell(row[i], own.contains(dataset.columns().get(i).name())))
                          .toList());
                }
              });
      if (!rows.isEmpty()) {
        tables.add(narrowed(dataset, rows));
      }
    }
    tables.sort(Comparator.comparing(table -> table.name().startsWith("SUPP")));
  }

  /** The variables of a row that the columns filled. */
  private Set<String> ownVariables(Dataset dataset, String[] row, String subject) {
    if (!dataset.isSupplemental()) {
      return reached.getOrDefault(
          new RowKey(dataset.name(), subject, cell(dataset, row, "--SEQ")), Set.of());
    }
    boolean own =
        Stream.of(dataset.name(), dataset.parent())
            .map(name -> new RowKey(name, subject, cell(dataset, row, "IDVARVAL")))
            .anyMatch(
                key -> reached.getOrDefault(key, Set.of()).contains(cell(dataset, row, "QNAM")));
    return own ? Set.of("QVAL") : Set.of();
  }

  private static String cell(Dataset dataset, String[] row, String variable) {
    int at = dataset.indexOf(variable);
    return at < 0 ? "" : row[at];
  }

  private static Table narrowed(Dataset dataset, List<List<Cell>> rows) {
    List<Column> all = dataset.columns();
    List<Integer> kept =
        IntStream.range(0, all.size())
            .filter(i -> !ROUTINE.contains(all.get(i).name()) && i != dataset.indexOf("--SEQ"))
            .filter(i -> rows.stream().anyMatch(row -> !row.get(i).text().isEmpty()))
            .boxed()
            .toList();
    return new Table(
        dataset.name(),
        dataset.label(),
        kept.stream().map(all::get).map(one -> new Heading(one.name(), one.label())).toList(),
        rows.stream().map(row -> kept.stream().map(row::get).toList()).toList());
  }
}
