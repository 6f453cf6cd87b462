package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.Overlay;

/** The qualifiers that {@code qualifiers: clinical} leaves out. Immutable. */
public final class AdministrativeQualifiers {
  /** Leaves nothing out. */
  public static final AdministrativeQualifiers NONE = new AdministrativeQualifiers(Map.of());

  private static final String FILE = "cdisc/lookup/qualifiers.csv";

  /** With {@code values}, only those are administrative. */
  private record Entry(boolean administrative, List<Case> values) {}

  /** A value, perhaps only in rows where a variable has a text, or with "" any text. */
  private record Case(String value, String variable, String text) {
    static Case parse(String words) {
      String condition = StringUtils.substringAfter(words, " if ");
      return new Case(
          StringUtils.substringBefore(words, " if ").strip(),
          StringUtils.substringBefore(condition, '=').strip(),
          StringUtils.substringAfter(condition, '=').strip());
    }

    boolean holds(String given, UnaryOperator<String> row) {
      return value.equals(given)
          && (variable.isEmpty()
              || (text.isEmpty()
                  ? !row.apply(variable).isEmpty()
                  : row.apply(variable).equals(text)));
    }
  }

  private final Map<String, Entry> byName;

  private AdministrativeQualifiers(Map<String, Entry> byName) {
    this.byName = byName;
  }

  public static AdministrativeQualifiers load(MappingFiles files) {
    Map<String, Entry> byName = new HashMap<>();
    for (TableRow row : Overlay.of(files, FILE).rows(AdministrativeQualifiers::nameIn)) {
      TableMistakes.requireKnown(
          row, "kind", "a kind of qualifier", List.of("administrative", "clinical"));
      String only = row.get("only");
      byName.put(
          nameIn(row),
          new Entry(
              row.get("kind").equals("administrative"),
              only.isEmpty()
                  ? List.of()
                  : Stream.of(only.split("\\|", -1)).map(Case::parse).toList()));
    }
    return new AdministrativeQualifiers(byName);
  }

  private static String nameIn(TableRow row) {
    return row.get("qualifier").toUpperCase(Locale.ROOT);
  }

  /** Whether a value is left out. A row for the name itself beats one for -- and the rest of it. */
  public boolean includes(String name, String prefix, String value, UnaryOperator<String> row) {
    if (byName.isEmpty()) {
      return false;
    }
    Entry entry = byName.get(name);
    if (entry == null && name.startsWith(prefix)) {
      entry = byName.get("--" + name.substring(prefix.length()));
    }
    return entry != null
        && entry.administrative()
        && (entry.values().isEmpty()
            || entry.values().stream().anyMatch(one -> one.holds(value, row)));
  }
}
