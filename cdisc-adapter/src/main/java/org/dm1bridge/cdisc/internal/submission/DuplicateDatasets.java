package org.dm1bridge.cdisc.internal.submission;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.CellText;

/** Finds datasets that the inputs hold twice: in two formats, or both whole and split. */
final class DuplicateDatasets {
  /**
   * A digest of rows that ignores their order, the columns' order, and the last digits of numbers.
   */
  private record Content(long rows, long sum) {
    Content plus(Content other) {
      return new Content(rows + other.rows, sum + other.sum);
    }
  }

  private final Map<Dataset, Content> contents = new HashMap<>();
  private final Consumer<Finding> findings;

  private DuplicateDatasets(Consumer<Finding> findings) {
    this.findings = findings;
  }

  /**
   * The datasets without those that repeat an earlier one.
   *
   * @throws BridgeException if two formats of one dataset lie side by side and differ
   */
  static List<Dataset> once(List<Dataset> datasets, Consumer<Finding> findings) throws IOException {
    DuplicateDatasets copies = new DuplicateDatasets(findings);
    List<Dataset> kept = new ArrayList<>();
    for (Dataset dataset : datasets) {
      if (!copies.repeats(dataset, kept)) {
        kept.add(dataset);
      }
    }
    for (Dataset whole : List.copyOf(kept)) {
      copies.dropParts(whole, kept);
    }
    return kept;
  }

  private boolean repeats(Dataset dataset, List<Dataset> earlier) throws IOException {
    List<Dataset> namesakes =
        earlier.stream().filter(other -> other.name().equals(dataset.name())).toList();
    for (Dataset other : namesakes) {
      if (content(other).equals(content(dataset))) {
        note(dataset, other);
        return true;
      }
    }
    for (Dataset other : namesakes) {
      if (folder(other).equals(folder(dataset)) && !extension(other).equals(extension(dataset))) {
        throw new BridgeException(
            other.file()
                + " and "
                + dataset.file()
                + " both hold the dataset "
                + dataset.name()
                + ", but their rows differ. Remove the one that is out of date.");
      }
    }
    return false;
  }

  private void dropParts(Dataset whole, List<Dataset> kept) throws IOException {
    List<Dataset> parts =
        kept.stream()
            .filter(
                part -> part.name().startsWith(whole.name()) && !part.name().equals(whole.name()))
            .toList();
    Content sum = new Content(0, 0);
    for (Dataset part : parts) {
      sum = sum.plus(content(part));
    }
    if (!parts.isEmpty() && sum.equals(content(whole))) {
      parts.forEach(part -> note(part, whole));
      kept.removeAll(parts);
    }
  }

  private void note(Dataset copy, Dataset original) {
    findings.accept(
        Finding.info(
                "dataset-twice",
                "This file repeats rows that another file holds, so they were read once, from that one.")
            .at(copy.file(), 0)
            .quoting(original.file()));
  }

  private static String folder(Dataset dataset) {
    return dataset.file().substring(0, dataset.file().lastIndexOf('/') + 1);
  }

  private static String extension(Dataset dataset) {
    return dataset.file().substring(dataset.file().lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  private Content content(Dataset dataset) throws IOException {
    Content known = contents.get(dataset);
    if (known != null) {
      return known;
    }
    List<String> names = dataset.columnNames();
    long[] totals = new long[2];
    dataset
        .rows()
        .forEach(
            (cells, line) -> {
              long row = 0;
              for (int i = 0; i < cells.length; i++) {
                String cell = CellText.clean(cells[i]);
                if (!cell.isEmpty()) {
                  int value =
                      NumberText.isNumber(cell)
                          ? Float.hashCode((float) Double.parseDouble(cell) + 0f)
                          : cell.hashCode();
                  row += mix(((long) names.get(i).hashCode() << 32) + value);
                }
              }
              totals[0]++;
              totals[1] += mix(row);
            });
    Content content = new Content(totals[0], totals[1]);
    contents.put(dataset, content);
    return content;
  }

  private static long mix(long bits) {
    return new SplittableRandom(bits).nextLong();
  }
}
