package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * The words of cdisc/lookup/form-words.csv, by which forms mark "other", "none" and the parts of a
 * date.
 */
final class FormWords {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^a-z]+");

  private final Map<String, Set<String>> byKind = new HashMap<>();

  FormWords(MappingFiles files) {
    for (TableRow row : files.rows("cdisc/lookup/form-words.csv")) {
      for (String phrase : row.get("words").split("\\|", -1)) {
        byKind.computeIfAbsent(row.get("kind"), kind -> new HashSet<>()).add(fold(phrase));
      }
    }
  }

  private static String fold(String text) {
    return BETWEEN_WORDS.matcher(Ascii.of(text).toLowerCase(Locale.ROOT)).replaceAll(" ").strip();
  }

  /** Whether a choice's label starts with a word for "other". */
  boolean isOther(String label) {
    return of("other").contains(StringUtils.substringBefore(fold(label), ' '));
  }

  /** Whether the whole text says that there is nothing to name, as "None" and "Unknown" do. */
  boolean isNoTerm(String text) {
    return of("none").contains(fold(text)) || text.chars().noneMatch(Character::isLetterOrDigit);
  }

  /** Whether the text abbreviates several tests, as PCR does. */
  boolean isUnclearTest(String text) {
    return of("unclear-test").contains(fold(text)) && text.chars().noneMatch(Character::isDigit);
  }

  /** Whether one of the text's words is of this kind. */
  boolean mentions(String text, String kind) {
    return !Collections.disjoint(of(kind), List.of(fold(text).split(" ", -1)));
  }

  private Set<String> of(String kind) {
    return byKind.getOrDefault(kind, Set.of());
  }
}
