package org.dm1bridge.cdisc.internal.draft;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Finds the unit that a label or note states, by the spellings of {@code units.csv}. */
final class UnitFinder {
  private static final String POWER =
      "(?:[x×*] ?)?(?:10 ?(?:\\^|\\*{1,2}|e)-?\\d{1,2}|10[²³⁶⁹¹]{1,2}|10(?:3|6|9|12)|1000)";
  private static final Pattern AFTER_NUMBER = Pattern.compile(".*\\d ?");
  private static final Pattern AT_END = Pattern.compile("[\\s:?.*]*(?:[(\\[].*)?");
  private static final Pattern OPEN = Pattern.compile(".*[(\\[] ?");
  private static final Pattern CLOSED = Pattern.compile(" ?[)\\]]");
  private static final int LONGEST_PLAIN_NOTE = 40;

  /**
   * @param unit as stated, or its symbol if it is stated in words; "" if there is none, or several
   * @param rest the text without its units
   */
  record Found(String unit, String rest) {}

  private final Map<String, TableRow> rows = new HashMap<>();
  private final Pattern pattern;

  UnitFinder(MappingFiles files) {
    for (TableRow row : DraftTables.rows(files, "units")) {
      DraftTables.phrases(row, "spellings").forEach(text -> rows.putIfAbsent(lower(text), row));
    }
    String atom =
        rows.keySet().stream()
            .sorted(Comparator.comparing(String::length).reversed().thenComparing(text -> text))
            .map(Pattern::quote)
            .collect(Collectors.joining("|", "(?:", ")(?![\\p{L}\\d²³])"));
    String divisor = "(?: ?/ ?(?:" + POWER + " ?)?" + atom + ")";
    pattern =
        Pattern.compile(
            "(?<![\\p{L}'/])(?:(?:%1$s ?(?:%2$s)?|%2$s)?%3$s{1,3}|(?<![\\d-])%2$s|%%)|%%"
                .formatted(POWER, atom, divisor),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  boolean isUnit(String text) {
    return pattern.matcher(text.strip()).matches();
  }

  /** Whether it is an amount of a drug, and so no concentration in blood. */
  boolean isDose(String unit) {
    return column(unit, "kind").equals("dose");
  }

  boolean isPeriod(String unit) {
    return column(unit, "kind").equals("period");
  }

  /** Whether a second field holds what the first leaves over, as inches do after feet. */
  boolean isRemainder(String first, String second) {
    return !second.isEmpty()
        && List.of(column(first, "rest").split(" ", -1)).contains(lower(second));
  }

  private String column(String unit, String column) {
    TableRow row = rows.get(lower(unit));
    return row == null ? "" : row.get(column);
  }

  Found inLabel(String label) {
    return find(label, false);
  }

  String inNote(String note) {
    return find(note, note.length() <= LONGEST_PLAIN_NOTE).unit();
  }

  private Found find(String text, boolean anywhere) {
    Set<String> units = new LinkedHashSet<>();
    StringBuilder rest = new StringBuilder(text);
    for (Matcher found = pattern.matcher(text); found.find(); ) {
      String stated = found.group().strip();
      if (isStated(
          stated, text.substring(0, found.start()), text.substring(found.end()), anywhere)) {
        units.add(StringUtils.defaultIfEmpty(column(stated, "unit"), stated));
        // A period stays, for it also says what is asked: "Years of education".
        if (!isPeriod(stated)) {
          rest.replace(found.start(), found.end(), " ".repeat(found.group().length()));
        }
      }
    }
    return new Found(units.size() == 1 ? units.iterator().next() : "", rest.toString());
  }

  private boolean isStated(String unit, String before, String after, boolean anywhere) {
    String kind = column(unit, "kind");
    boolean whole = before.isBlank() && after.isBlank();
    boolean bracketed = OPEN.matcher(before).matches() && CLOSED.matcher(after).lookingAt();
    return switch (kind) {
      case "" -> bracketed || anywhere || !before.isBlank();
      case "part" -> false;
      case "bracketed" -> bracketed || (anywhere && whole);
      case "period" -> !AFTER_NUMBER.matcher(before).matches();
      default -> {
        if (unit.length() == 1 && !unit.equals("%")) {
          yield bracketed || (anywhere && whole) || (after.startsWith(")") && before.endsWith(" "));
        }
        boolean placed =
            AT_END.matcher(after).matches() || after.startsWith(")") || after.startsWith(",");
        yield bracketed || anywhere || unit.equals("%") || (placed && !before.isBlank());
      }
    };
  }
}
