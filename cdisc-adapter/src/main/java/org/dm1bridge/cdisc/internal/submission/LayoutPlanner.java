package org.dm1bridge.cdisc.internal.submission;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dm1bridge.cdisc.internal.check.MetadataChecks;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;

/** Decides which variables each dataset is written with, and how long they are. */
final class LayoutPlanner {
  private LayoutPlanner() {}

  /**
   * As the FDA asks, a text variable is as long as its longest value in any of the study's
   * datasets, and each supplemental dataset is sized on its own.
   */
  static List<DatasetLayout> plan(Map<Dataset, DatasetStats> statsByDataset) {
    Map<String, Integer> lengths = new HashMap<>();
    statsByDataset.forEach(
        (dataset, stats) -> {
          for (Column column : dataset.columns()) {
            if (!dataset.isSupplemental() && !column.isNumber()) {
              lengths.merge(column.name(), stats.extent(column).length(), Math::max);
            }
          }
        });
    List<DatasetLayout> layouts = new ArrayList<>();
    statsByDataset.forEach(
        (dataset, stats) -> {
          Map<String, Integer> shared = dataset.isSupplemental() ? Map.of() : lengths;
          layouts.add(new DatasetLayout(trimmed(dataset, stats), stats, shared));
        });
    return layouts;
  }

  /** An empty permissible variable stays only where another needs it, as --DTC needs --DY. */
  private static Dataset trimmed(Dataset dataset, DatasetStats stats) {
    Set<String> kept = new HashSet<>();
    for (Column column : dataset.columns()) {
      if (column.core() != Column.Core.PERMISSIBLE || !stats.extent(column).isEmpty()) {
        kept.add(column.name());
        kept.addAll(MetadataChecks.companions(dataset, column.name()));
      }
    }
    List<String> names = dataset.columnNames();
    return dataset.select(
        IntStream.range(0, names.size()).filter(at -> kept.contains(names.get(at))).toArray());
  }
}
