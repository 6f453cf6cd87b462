package org.dm1bridge.redcap.internal.files;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.redcap.internal.project.ExportColumn;

/** REDCap's raw names, from the ways that people spell them. */
final class RawNames {
  /** The name of the record id in a new project. */
  static final String USUAL_ID = "record_id";

  static final Set<String> KEYS =
      Set.of(ExportColumn.EVENT, ExportColumn.INSTRUMENT, ExportColumn.INSTANCE);

  private static final Pattern NOT_IN_NAME = Pattern.compile("[^\\p{L}\\p{N}_]");

  private RawNames() {}

  static String of(String asWritten) {
    return NOT_IN_NAME.matcher(asWritten.strip().toLowerCase(Locale.ROOT)).replaceAll("_");
  }

  static List<String> of(List<String> header) {
    return header.stream().map(RawNames::of).toList();
  }

  /** Whether only a file of records would have this column. */
  static boolean marksRecords(String name) {
    return name.endsWith(ExportColumn.STATUS_SUFFIX) || name.equals(USUAL_ID);
  }

  /** Whether a row has names that no title or group heading above a header would have. */
  static boolean isSurelyHeader(List<String> cells) {
    return cells.stream().anyMatch(cell -> KEYS.contains(cell) || cell.equals(USUAL_ID))
        && cells.stream().noneMatch(cell -> cell.isEmpty() || Character.isDigit(cell.charAt(0)))
        && cells.stream().anyMatch(cell -> cell.endsWith(ExportColumn.STATUS_SUFFIX));
  }
}
