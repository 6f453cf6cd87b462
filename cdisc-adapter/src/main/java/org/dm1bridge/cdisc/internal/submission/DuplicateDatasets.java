package org.dm1bridge.cdisc.internal.submission;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.CellText;

/** Drops datasets that the inputs hold twice: in two formats, or both whole and split. */
final class DuplicateDatasets {
  /**
   * A digest of rows that ignores their order, the columns' order, and the last digits of numbers.
   */
  private record Digest(long rows, long sum) {
    Digest plus(Digest other) {
      return new Digest(rows + other.rows, sum + other.sum);
    }
  }

  private final Map<Dataset, Digest> digests = new HashMap<>();
  private final Consumer<Finding> findings;

  private DuplicateDatasets(Consumer<Finding> findings) {
    this.findings = findings;
  }

  /**
   * The datasets without those that repeat an earlier one.
   *
   * @throws BridgeException if two formats of one dataset lie side by side and differ
   */
  static List<Dataset> drop(List<Dataset> datasets, Consumer<Finding> findings) throws IOException {
    DuplicateDatasets duplicates = new DuplicateDatasets(findings);
    List<Dataset> kept = new ArrayList<>();
    for (Dataset dataset : datasets) {
      if (!duplicates.repeats(dataset, kept)) {
        kept.add(dataset);
      }
    }
    for (Dataset whole : List.copyOf(kept)) {
      duplicates.dropParts(whole, kept);
    }
    return kept;
  }

  private boolean repeats(Dataset dataset, List<Dataset> earlier) throws IOException {
    List<Dataset> sameName =
        earlier.stream().filter(other -> other.name().equals(dataset.name())).toList();
    for (Dataset other : sameName) {
      if (digest(other).equals(digest(dataset))) {
        reportDuplicate(dataset, other);
        return true;
      }
    }
    for (Dataset other : sameName) {
      if (folder(other).equals(folder(dataset)) && !extension(other).equals(extension(dataset))) {
        throw new BridgeException(
            "dataset-conflict",
            "%s and %s both hold the dataset %s, but their rows differ. Remove the one that is out of date."
                .formatted(other.file(), dataset.file(), dataset.name()));
      }
    }
    return false;
  }

  private void dropParts(Dataset whole, List<Dataset> kept) throws IOException {
    List<Dataset> parts =
        kept.stream()
            .filter(part -> part.name().startsWith(whole.name()))
            .filter(part -> !part.name().equals(whole.name()))
            .toList();
    Digest sum = new Digest(0, 0);
    for (Dataset part : parts) {
      sum = sum.plus(digest(part));
    }
    if (!parts.isEmpty() && sum.equals(digest(whole))) {
      parts.forEach(part -> reportDuplicate(part, whole));
      kept.removeAll(parts);
    }
  }

  private void reportDuplicate(Dataset copy, Dataset original) {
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

  private Digest digest(Dataset dataset) throws IOException {
    Digest digest = digests.get(dataset);
    if (digest == null) {
      List<String> names = dataset.columnNames();
      LongSummaryStatistics hashes = new LongSummaryStatistics();
      dataset.rows().forEach((cells, line) -> hashes.accept(hash(names, cells)));
      digest = new Digest(hashes.getCount(), hashes.getSum());
      digests.put(dataset, digest);
    }
    return digest;
  }

  private static long hash(List<String> names, String[] cells) {
    long sum = 0;
    for (int i = 0; i < cells.length; i++) {
      String cell = CellText.clean(cells[i]);
      if (!cell.isEmpty()) {
        int value =
            NumberText.isNumber(cell)
                ? Float.hashCode((float) Double.parseDouble(cell) + 0f)
                : cell.hashCode();
        sum += mix(((long) names.get(i).hashCode() << 32) + value);
      }
    }
    return mix(sum);
  }

  private static long mix(long bits) {
    return new SplittableRandom(bits).nextLong();
  }
}
