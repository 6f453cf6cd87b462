package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.TestNames;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** Finds CDASHIG's variables in field names, such as {@code aestdat2} and {@code sysbp_vsorres}. */
final class CdashNames {
  /**
   * @param test the test code that the name has too, or ""
   * @param rows those of {@code cdash.csv} for this name
   */
  record Name(String spelling, String domain, String test, List<TableRow> rows) {
    /** The row whose kind of answer the field has, or null. */
    @Nullable TableRow rowFor(Answer answer) {
      return rows.stream()
          .filter(row -> answer.isAny(DraftTables.words(row, "answer")))
          .findFirst()
          .orElse(null);
    }
  }

  private final Map<String, Name> names = new HashMap<>();

  CdashNames(MappingFiles files) {
    for (TableRow row : DraftTables.rows(files, "cdash")) {
      for (String domain : DraftTables.words(row, "in")) {
        for (String name : DraftTables.words(row, "name")) {
          names
              .computeIfAbsent(
                  name.replace("--", domain), key -> new Name(key, domain, "", new ArrayList<>()))
              .rows()
              .add(row);
        }
      }
    }
  }

  @Nullable Name parse(String field) {
    List<String> parts = List.of(field.toUpperCase(Locale.ROOT).split("_", -1));
    for (int i = parts.size() - 1; i >= 0; i--) {
      Name name = names.get(StringUtils.stripEnd(parts.get(i), "0123456789"));
      if (name != null) {
        String test =
            parts.stream()
                .filter(part -> TestNames.isCode(name.domain(), part))
                .findFirst()
                .orElse("");
        return new Name(name.spelling(), name.domain(), test, name.rows());
      }
    }
    return null;
  }
}
