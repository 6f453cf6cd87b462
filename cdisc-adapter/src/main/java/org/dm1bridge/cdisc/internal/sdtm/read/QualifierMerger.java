package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.dataset.LongText;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;

/** Merges supplemental qualifiers into their rows, and joins text that was split over several. */
final class QualifierMerger {

  private static final Finding ORPHAN =
      Finding.warning(
          "qualifier-without-row",
          "This qualifier points at no row, so it was not converted. Check RDOMAIN, IDVAR and IDVARVAL.");
  private static final Finding REPEATED =
      Finding.error(
          "repeated-qualifier",
          "Its row already has another value of this name, which stands. Remove or rename one.");

  private static final String USUAL_ORIGIN = "Collected";

  private final Map<List<Object>, String> lastParts = new HashMap<>();
  private final Map<String, String> unspaced = new HashMap<>();
  private final HubRecord record;

  QualifierMerger(HubRecord record) {
    this.record = record;
  }

  /**
   * Merges one subject's qualifiers.
   *
   * @param mapped whether a domain has a table
   */
  void merge(List<SourceRow> qualifiers, RowFinder finder, Predicate<String> mapped) {
    qualifiers.sort(
        Comparator.comparing((SourceRow row) -> partNumber(row.get("QNAM")))
            .thenComparing(row -> row.get("QNAM")));
    for (SourceRow qualifier : qualifiers) {
      List<SourceRow> parents = finder.find(qualifier);
      if (!mapped.test(RowFinder.domainOf(qualifier))) {
        qualifier.stopAll(Fate.UNMAPPED, SdtmSubjectReader.NO_TABLE);
      } else if (parents.isEmpty() || qualifier.get("QNAM").isEmpty()) {
        record.report(qualifier.locate(ORPHAN, "QVAL"));
        qualifier.stopAll(Fate.UNMAPPED, "it points at no row");
      } else if (!qualifier.get("QVAL").isEmpty()) {
        parents.forEach(parent -> merge(qualifier, parent));
      }
    }
  }

  /** Each text that was joined, with how it reads if its cuts were within words. */
  Map<String, String> joinedTexts() {
    return unspaced;
  }

  private void merge(SourceRow qualifier, SourceRow parent) {
    String name = qualifier.get("QNAM").toUpperCase(Locale.ROOT);
    String text = qualifier.get("QVAL");
    String label = qualifier.get("QLABEL");
    SourceOverride begun =
        partNumber(name) == 0
            ? null
            : parent.cells().stream()
                .filter(cell -> continues(name, label, cell, parent.dataset.prefix()))
                .findFirst()
                .orElse(null);
    if (begun != null) {
      String previous = lastParts.put(List.of(parent, begun.name()), text);
      String joined =
          LongText.join(begun.value(), previous == null ? begun.value() : previous, text);
      unspaced.put(joined, unspaced.getOrDefault(begun.value(), begun.value()) + text);
      parent.put(begun.withValue(joined), qualifier.values("QVAL"));
    } else if (parent.get(name).isEmpty() || parent.get(name).equals(text)) {
      String origin = qualifier.get("QORIG").isEmpty() ? USUAL_ORIGIN : qualifier.get("QORIG");
      // What repeats a variable of its row goes back to that.
      origin =
          parent.get(name).isEmpty()
              ? origin
              : Objects.requireNonNullElse(parent.cell(name), SourceOverride.of(name, "", ""))
                  .origin();
      String evaluator = qualifier.get("QEVAL");
      parent.put(
          new SourceOverride(name, text, label, origin, evaluator, "", null),
          qualifier.values("QVAL"));
    } else {
      record.report(qualifier.locate(REPEATED, "QVAL"));
      qualifier.stopAll(Fate.REJECTED, "its row has another value of that name");
    }
  }

  /**
   * A further part has its variable's name with a number, and the same label. After a topic any
   * label will do, and after a long text one that adds to its own. RACE1 does not continue RACE.
   */
  private static boolean continues(String name, String label, SourceOverride cell, String prefix) {
    int part = partNumber(name);
    return part > 0
        && !name.equals(cell.name())
        && LongText.name(cell.name(), part).equals(name)
        && (label.equalsIgnoreCase(cell.label())
            || cell.name().equals(prefix + "TERM")
            || cell.name().equals(prefix + "TRT")
            || (cell.value().length() > LongText.LIMIT / 2
                && !cell.label().isEmpty()
                && label.regionMatches(true, 0, cell.label(), 0, cell.label().length())));
  }

  /** The number that ends a name, or 0. */
  static int partNumber(String name) {
    int start = name.length();
    while (start > Math.max(1, name.length() - 4)
        && name.charAt(start - 1) >= '0'
        && name.charAt(start - 1) <= '9') {
      start--;
    }
    return start >= name.length() ? 0 : Integer.parseInt(name.substring(start));
  }
}
