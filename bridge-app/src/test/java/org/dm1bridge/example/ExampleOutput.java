package org.dm1bridge.example;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.dm1bridge.core.tabular.route.RoutedRows;
import org.dm1bridge.core.tabular.route.Router;
import org.dm1bridge.core.tabular.route.Row;
import org.dm1bridge.core.tabular.route.RowDelivery;
import org.dm1bridge.core.tabular.route.TargetTable;
import org.dm1bridge.core.tabular.route.TargetTables;
import org.dm1bridge.core.tabular.store.RowSpool;

/** A small tabular target, {@code --to example}: a CSV file for each of its mapping tables. */
public final class ExampleOutput implements OutputFormat {
  @Override
  public String target() {
    return "example";
  }

  @Override
  public List<String> formats() {
    return List.of("csv");
  }

  @Override
  public Sink<?> open(String format, HubRecord study, OutputFolder out, Run run) {
    return new CsvSink(
        TargetTables.load("example/tables", run.terminology(), ConverterRegistry.standard()),
        out,
        run);
  }

  /**
   * A row as it is written: the subject, its number within the subject, and the table's columns.
   */
  private record Line(String table, List<String> cells) {}

  private static final class CsvSink implements Sink<List<Line>> {
    private final TargetTables tables;
    private final OutputFolder out;
    private final Run run;
    private final Map<String, RowSpool> spools = new HashMap<>();
    private final Map<String, Long> counts = new HashMap<>();

    CsvSink(TargetTables tables, OutputFolder out, Run run) {
      this.tables = tables;
      this.out = out;
      this.run = run;
    }

    @Override
    public List<Line> prepare(SubjectRecord record) {
      RoutedRows<Row> rows = Router.route(tables, record, run.study());
      RowDelivery delivery = new RowDelivery(record.ledger(), run.options().ledger());
      List<Line> lines = new ArrayList<>();
      for (TargetTable table : tables.all()) {
        int number = 0;
        for (Row row : rows.in(table.name())) {
          String key = Integer.toString(++number);
          delivery.deliver(row, key);
          lines.add(
              new Line(table.name(), withKeys(record.pseudonym(), key, List.of(row.texts()))));
        }
      }
      return lines;
    }

    @Override
    public void write(List<Line> lines) throws IOException {
      for (Line line : lines) {
        counts.merge(line.table(), 1L, Long::sum);
        spools
            .computeIfAbsent(line.table(), name -> new RowSpool(run.scratch()))
            .add(line.cells().toArray(String[]::new));
      }
    }

    @Override
    public void finish() throws IOException {
      for (TargetTable table : tables.all()) {
        RowSpool spool = spools.get(table.name());
        if (spool != null) {
          writeFile(table, spool);
        }
      }
    }

    private void writeFile(TargetTable table, RowSpool spool) throws IOException {
      String file = table.name() + ".csv";
      try (CsvWriter csv = new CsvWriter(out.writer(file))) {
        csv.row(withKeys("subject", "row", table.columns()));
        spool.forEach((cells, line) -> csv.row(List.of(cells)));
      }
      run.tally().output(file, counts.getOrDefault(table.name(), 0L));
    }

    private static List<String> withKeys(String subject, String row, List<String> cells) {
      return Stream.concat(Stream.of(subject, row), cells.stream()).toList();
    }
  }
}
