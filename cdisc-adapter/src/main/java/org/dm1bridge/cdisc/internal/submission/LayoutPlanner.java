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
  static List<DatasetLayout> of(Map<Dataset, DatasetStats> surveys) {
    Map<String, Integer> lengths = new HashMap<>();
    surveys.forEach(
        (dataset, survey) ->
            dataset.columns().stream()
                .filter(column -> !dataset.isSupplemental() && !column.isNumber())
                .forEach(
                    column ->
                        lengths.merge(column.name(), survey.extent(column).length(), Math::max)));
    List<DatasetLayout> layouts = new ArrayList<>();
    surveys.forEach(
        (dataset, survey) ->
            layouts.add(
                new DatasetLayout(
                    trimmed(dataset, survey),
                    survey,
                    dataset.isSupplemental() ? Map.of() : lengths)));
    return layouts;
  }

  /** An empty permissible variable stays only where another needs it, as --DTC needs --DY. */
  private static Dataset trimmed(Dataset dataset, DatasetStats survey) {
    Set<String> kept = new HashSet<>();
    for (Column column : dataset.columns()) {
      if (column.core() != Column.Core.PERMISSIBLE || !survey.extent(column).isEmpty()) {
        kept.add(column.name());
        kept.addAll(MetadataChecks.companions(dataset, column.name()));
      }
    }
    List<String> names = dataset.columnNames();
    return dataset.select(
        IntStream.range(0, names.size()).filter(at -> kept.contains(names.get(at))).toArray());
  }
}
