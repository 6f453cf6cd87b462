package org.dm1bridge.cdisc.internal.sdtm.read;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.CodeQualifiers;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.jspecify.annotations.Nullable;

/**
 * One row of an input dataset, with the ledger's line for each of its values. A subject may have
 * very many, so it holds its cells in arrays, and an object only for one that was set.
 */
final class SourceRow implements SourceOverride.Cells {
  private static final Set<String> KEYS = Set.of("STUDYID", "DOMAIN", "USUBJID");

  /** A cell that was set, and the values of the input that have gone into it. */
  private record Change(SourceOverride cell, List<SourceValue> values) {}

  final Dataset dataset;
  final int line;
  private final String[] texts;

  /** Null for a key, and for a cell that is blank or was taken out. */
  private final @Nullable SourceValue[] values;

  private List<Change> changes = List.of();
  private Set<String> unread = Set.of();

  /** A key is no value. In SUPP-- that is all but QVAL, and in RELREC all but RELID. */
  SourceRow(Dataset dataset, int line, String[] cells, Ledger ledger) {
    this.dataset = dataset;
    this.line = line;
    texts = new String[cells.length];
    values = new SourceValue[cells.length];
    String only =
        dataset.isSupplemental() ? "QVAL" : dataset.name().equals("RELREC") ? "RELID" : null;
    String sequence = dataset.prefix() + "SEQ";
    int qualifier = dataset.isSupplemental() ? dataset.indexOf("QNAM") : -1;
    for (int i = 0; i < cells.length; i++) {
      String name = dataset.columns().get(i).name();
      texts[i] = cells[i].strip();
      boolean key =
          only != null ? !only.equals(name) : KEYS.contains(name) || name.equals(sequence);
      if (!texts[i].isEmpty() && !key) {
        String field = qualifier < 0 ? name : cells[qualifier].strip();
        values[i] = ledger.read(dataset.file(), line, dataset.name(), field);
      }
    }
  }

  private int positionOf(String name) {
    return name.startsWith("--") ? -1 : dataset.indexOf(name);
  }

  private @Nullable Change changeOf(String name) {
    for (int i = 0; i < changes.size(); i++) {
      if (changes.get(i).cell().name().equals(name)) {
        return changes.get(i);
      }
    }
    return null;
  }

  /** A value or a key, or "". */
  String get(String name) {
    Change change = changeOf(name);
    int at = change == null ? positionOf(name) : -1;
    return change != null ? change.cell().value() : at < 0 ? "" : texts[at];
  }

  @Override
  public @Nullable SourceOverride cell(String name) {
    Change change = changeOf(name);
    int at = change == null ? positionOf(name) : -1;
    return change != null ? change.cell() : at < 0 || values[at] == null ? null : cellAt(at);
  }

  @Override
  public boolean lacks(String name) {
    return !dataset.has(name) && changeOf(name) == null;
  }

  private SourceOverride cellAt(int at) {
    Column column = dataset.columns().get(at);
    return SourceOverride.of(column.name(), texts[at], column.label());
  }

  /** The dataset's own in its order, and then those that were added. */
  @Override
  public List<SourceOverride> cells() {
    List<SourceOverride> cells = new ArrayList<>(texts.length + changes.size());
    for (int i = 0; i < texts.length; i++) {
      if (values[i] != null) {
        Change change = changeOf(dataset.columns().get(i).name());
        cells.add(change != null ? change.cell() : cellAt(i));
      }
    }
    for (Change change : changes) {
      int at = positionOf(change.cell().name());
      if (at < 0 || values[at] == null) {
        cells.add(change.cell());
      }
    }
    return cells;
  }

  /** Sets a cell, which these further values of the input have gone into. */
  void put(SourceOverride cell, List<SourceValue> from) {
    Change before = changeOf(cell.name());
    List<SourceValue> earlier = values(cell.name());
    List<SourceValue> all =
        earlier.isEmpty() ? from : Stream.concat(earlier.stream(), from.stream()).toList();
    Change change = new Change(cell, all);
    changes = changes.isEmpty() ? new ArrayList<>(1) : changes;
    if (before == null) {
      changes.add(change);
    } else {
      changes.set(changes.indexOf(before), change);
    }
  }

  List<SourceValue> values(String name) {
    Change change = changeOf(name);
    int at = change == null ? positionOf(name) : -1;
    SourceValue own = at < 0 ? null : values[at];
    return change != null ? change.values() : own == null ? List.of() : List.of(own);
  }

  /** Puts each qualifier of codes into the cell that has their label. */
  void joinCodes(CodeQualifiers coded) {
    coded
        .all()
        .forEach(
            (name, qualifier) -> {
              String codes = get(qualifier.name());
              SourceOverride label = codes.isEmpty() ? null : cell(name);
              String joined = label == null ? null : coded.join(label.value(), codes);
              if (label != null && joined != null) {
                List<SourceValue> from = values(qualifier.name());
                stop(qualifier.name(), Fate.UNMAPPED, "");
                put(label.withValue(joined), from);
              }
            });
  }

  /** Whether a variable's name ends in a digit, as one that continues another does. */
  boolean hasNumberedCell() {
    for (int i = 0; i < texts.length; i++) {
      if (values[i] != null && QualifierMerger.partNumber(dataset.columns().get(i).name()) > 0) {
        return true;
      }
    }
    return changes.stream().anyMatch(one -> QualifierMerger.partNumber(one.cell().name()) > 0);
  }

  /** Changes a sequence number, or a pointer to one, as if the file had had it so. */
  void renumber(String name, String number) {
    texts[positionOf(name)] = number;
  }

  /** Takes a cell out. */
  void stop(String name, Fate fate, String why) {
    values(name).forEach(value -> value.stop(fate, why));
    if (changeOf(name) != null) {
      changes.remove(changeOf(name));
    }
    int at = positionOf(name);
    if (at >= 0 && values[at] != null) {
      values[at] = null;
      texts[at] = "";
    }
  }

  void stopAll(Fate fate, String why) {
    cells().forEach(cell -> stop(cell.name(), fate, why));
  }

  /** The variables whose cells were rejected. */
  Set<String> unread() {
    return unread;
  }

  void markUnread(String name) {
    unread = unread.isEmpty() ? new HashSet<>() : unread;
    unread.add(name);
  }

  /** The finding, at the file and line that a cell came from. */
  Finding locate(Finding finding, String name) {
    return values(name).isEmpty()
        ? finding.at(dataset.file(), line).in(name)
        : values(name).get(0).locate(finding);
  }

  /** A number in one spelling, so that 1 and 1.0 name the same row. Other text is as it is. */
  static String keyOf(String text) {
    BigDecimal number = SdtmDecimals.parse(text);
    return number == null ? text : SdtmDecimals.plain(number);
  }
}
