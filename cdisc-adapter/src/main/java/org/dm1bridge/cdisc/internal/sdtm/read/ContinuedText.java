package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.LongText;

/** A text that goes on in further variables, as COVAL does in COVAL1. */
record ContinuedText(List<Part> parts) {
  /** The part of this name, which is in a column of a row: its own, or QVAL. */
  record Part(SourceRow row, String column, String name, String text) {
    /** Whether it has been taken out of its row since. */
    boolean isGone() {
      return row.get(column).isEmpty();
    }
  }

  /** The continued texts among the cells of a row and of its qualifiers that were not merged. */
  static List<ContinuedText> in(List<SourceRow> rows) {
    List<Part> cells = new ArrayList<>();
    for (SourceRow row : rows) {
      if (row.dataset.isSupplemental() && !row.get("QVAL").isEmpty()) {
        cells.add(new Part(row, "QVAL", row.get("QNAM").toUpperCase(Locale.ROOT), row.get("QVAL")));
      } else {
        row.cells()
            .forEach(cell -> cells.add(new Part(row, cell.name(), cell.name(), cell.value())));
      }
    }
    List<Part> numbered =
        cells.stream()
            .filter(cell -> QualifierMerger.partNumber(cell.name) > 0)
            .sorted(
                (a, b) -> QualifierMerger.partNumber(a.name) - QualifierMerger.partNumber(b.name))
            .toList();
    List<ContinuedText> texts = new ArrayList<>(0);
    for (Part first : numbered.isEmpty() ? List.<Part>of() : cells) {
      List<Part> parts = new ArrayList<>(List.of(first));
      for (Part next : mayGoOn(first) ? numbered : List.<Part>of()) {
        if (LongText.name(first.name, QualifierMerger.partNumber(next.name)).equals(next.name)) {
          parts.add(next);
        }
      }
      if (parts.size() > 1) {
        texts.add(new ContinuedText(parts));
      }
    }
    return texts;
  }

  /** RACE1 does not continue RACE, nor a second number the first. */
  private static boolean mayGoOn(Part first) {
    return QualifierMerger.partNumber(first.name) == 0
        && (first.name.endsWith("VAL")
            || first.text.indexOf(' ') > 0
            || first.text.length() > LongText.LIMIT / 2);
  }

  /** The whole text in both its readings, since a cut may be between words or within one. */
  List<String> readings() {
    return List.of(joined(" "), joined(""));
  }

  private String joined(String between) {
    return parts.stream().map(Part::text).collect(Collectors.joining(between));
  }
}
