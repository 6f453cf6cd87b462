package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a study's own table, however its author spelt their headers. */
final class HeaderMatcher {
  private static final Pattern IGNORED = Pattern.compile("^cdisc|[^a-z0-9]");

  private final Map<String, String> bySpelling = new HashMap<>();

  HeaderMatcher(List<TableRow> rows) {
    for (String header : rows.isEmpty() ? Set.<String>of() : rows.get(0).columns().keySet()) {
      bySpelling.putIfAbsent(
          IGNORED.matcher(header.toLowerCase(Locale.ROOT)).replaceAll(""), header);
    }
  }

  /** The header that has one of these names, or null. */
  @Nullable String find(String... names) {
    return Arrays.stream(names)
        .map(bySpelling::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  static String cell(TableRow row, @Nullable String header) {
    return header == null ? "" : row.get(header);
  }
}
