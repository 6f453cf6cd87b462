package org.dm1bridge.cdisc.internal.submission;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.core.tabular.store.Rows;

/**
 * Finds the variables that tell a dataset's rows apart: the standard's keys without --SEQ, and as
 * many further ones as the rows need. It holds one subject's rows at a time.
 */
final class NaturalKeys implements Rows.Visitor {
  private final Dataset dataset;
  private final String sequence;
  private final int ownerAt;

  /** The standard's keys, and then the further ones in the order of preference. */
  private final List<String> names;

  private final int standardKeys;
  private final int[] positions;
  private final List<String[]> rows = new ArrayList<>();
  private final BitSet needed = new BitSet();
  private String owner = "";
  private boolean failed;

  NaturalKeys(Dataset dataset, List<String> further) {
    this.dataset = dataset;
    sequence = dataset.prefix() + "SEQ";
    ownerAt = dataset.indexOf(dataset.has("USUBJID") ? "USUBJID" : "RSUBJID");
    Set<String> keys =
        new LinkedHashSet<>(
            dataset.keys().isEmpty()
                ? List.of("STUDYID", "USUBJID", "APID", sequence)
                : dataset.keys());
    dataset.columns().stream()
        .filter(column -> column.role().equals("Topic") && keys.contains(sequence))
        .forEach(topic -> keys.add(topic.name()));
    keys.removeIf(key -> key.equals(sequence) || !dataset.has(key));
    standardKeys = keys.size();
    further.stream()
        .filter(dataset::has)
        .forEach(name -> keys.add(name.replace("--", dataset.prefix())));
    names = List.copyOf(keys);
    positions = names.stream().mapToInt(dataset::indexOf).toArray();
  }

  /** The keys of qualifiers and of the trial design are unique by the way that they are made. */
  private boolean isFixed() {
    return dataset.observationClass().equals("Trial Design") || dataset.has("IDVAR");
  }

  @Override
  public void row(String[] cells, int line) {
    if (failed || isFixed()) {
      return;
    }
    // A dataset that is about no subject, such as DI, is compared as a whole.
    int order = ownerAt < 0 ? 0 : cells[ownerAt].compareTo(owner);
    if (order != 0) {
      compareRows();
      owner = cells[ownerAt];
      // Unless a subject's rows lie together, equal keys could be missed.
      failed |= order < 0;
    }
    String[] key = new String[positions.length];
    Arrays.setAll(key, i -> cells[positions[i]]);
    rows.add(key);
  }

  /** Once rows are sorted, any two first differ where some neighbours between them first do. */
  private void compareRows() {
    rows.sort(Arrays::compare);
    for (int i = 1; i < rows.size(); i++) {
      int differing = Arrays.mismatch(rows.get(i - 1), rows.get(i));
      if (differing < 0) {
        failed = true;
      } else {
        needed.set(differing);
      }
    }
    rows.clear();
  }

  /** After the last row: the layout with its keys, which end with --SEQ only if no others do. */
  DatasetLayout applyTo(DatasetLayout layout) {
    return isFixed()
        ? layout
        : new DatasetLayout(
            layout.dataset().withKeys(keys(layout.survey())), layout.survey(), layout.lengths());
  }

  private List<String> keys(DatasetStats stats) {
    compareRows();
    List<String> keys = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Column column = dataset.columns().get(positions[i]);
      // --SEQ counts within a subject. Where there is none, it needs all the others beside it.
      boolean further = failed ? ownerAt < 0 : needed.get(i);
      if ((i < standardKeys || further) && !stats.extent(column).isEmpty()) {
        keys.add(column.name());
      }
    }
    return failed && dataset.has(sequence)
        ? Stream.concat(keys.stream(), Stream.of(sequence)).toList()
        : keys;
  }
}
