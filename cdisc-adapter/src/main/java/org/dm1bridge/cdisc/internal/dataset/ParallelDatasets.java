package org.dm1bridge.cdisc.internal.dataset;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.tabular.store.RowSpool;
import org.jspecify.annotations.Nullable;

/** Works on datasets on all cores, and reports what one core would, in the same order. */
public final class ParallelDatasets {
  /** The work on one dataset. */
  public interface Work<T> {
    void on(T dataset, Consumer<Finding> findings) throws IOException;
  }

  private ParallelDatasets() {}

  /** Each row may have findings, so they wait on disk. */
  public static <T> void each(
      List<T> datasets, Work<T> work, ScratchFolder scratch, Consumer<Finding> findings)
      throws IOException {
    try {
      Workers.map(
          datasets.iterator(),
          dataset -> {
            RowSpool found = new RowSpool(scratch);
            try {
              work.on(dataset, finding -> keep(finding, found));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            return found;
          },
          found -> found.forEach((cells, line) -> findings.accept(finding(cells))));
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  private static void keep(Finding finding, RowSpool found) {
    FindingSource source = Objects.requireNonNullElse(finding.source(), FindingSource.UNKNOWN);
    try {
      found.add(
          new String[] {
            finding.severity().name(),
            finding.code(),
            finding.message(),
            marked(finding.file()),
            Integer.toString(finding.line()),
            marked(finding.subject()),
            marked(finding.field()),
            marked(finding.value()),
            finding.source() == null ? "" : marked(source.recordId()),
            source.form(),
            source.column(),
            source.event(),
            source.instance()
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Finding finding(String[] cells) {
    String recordId = unmarked(cells[8]);
    return new Finding(
        Severity.valueOf(cells[0]),
        cells[1],
        cells[2],
        unmarked(cells[3]),
        Integer.parseInt(cells[4]),
        unmarked(cells[5]),
        unmarked(cells[6]),
        unmarked(cells[7]),
        recordId == null
            ? null
            : new FindingSource(recordId, cells[9], cells[10], cells[11], cells[12]));
  }

  /** A cell of a spill file cannot be null, so a text gets a prefix and null stays empty. */
  private static String marked(@Nullable String text) {
    return text == null ? "" : "=" + text;
  }

  private static @Nullable String unmarked(String cell) {
    return cell.isEmpty() ? null : cell.substring(1);
  }
}
