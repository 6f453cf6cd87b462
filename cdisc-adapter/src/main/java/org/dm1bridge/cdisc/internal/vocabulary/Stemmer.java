package org.dm1bridge.cdisc.internal.vocabulary;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.TextFolding;

/**
 * Gives a word's plurals and its spellings in related languages one stem, by the rules of {@code
 * spellings.csv}: leukocytes, Leukozyten and leucociti all become {@code leucocit}. Thread-safe.
 */
final class Stemmer {
  /** A word this short may be an abbreviation, in which every letter counts. */
  private static final int SHORT = 4;

  private static final Pattern UMLAUT = Pattern.compile("([aou])\u0308");

  private record Rule(Pattern from, String to) {}

  private final List<Rule> rules;
  private final Memoizer<String, String> stems = new Memoizer<>(this::shorten);

  Stemmer(MappingFiles files) {
    rules = DraftTables.rows(files, "spellings").stream().map(Stemmer::ruleOf).toList();
  }

  private static Rule ruleOf(TableRow row) {
    try {
      return new Rule(Pattern.compile(row.get("from")), row.get("to"));
    } catch (PatternSyntaxException e) {
      throw row.mistake("from", e.getDescription() + ".");
    }
  }

  /** The word in lower case and without accents. An umlaut is written out, as in ae. */
  static String fold(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    return TextFolding.isAscii(lower)
        ? lower
        : TextFolding.fold(
            UMLAUT.matcher(Normalizer.normalize(lower, Normalizer.Form.NFD)).replaceAll("$1e"));
  }

  /** The stem of a folded word. */
  String stem(String word) {
    return word.length() <= SHORT ? word : stems.get(word);
  }

  private String shorten(String word) {
    String stem = word;
    for (int i = 0; i < rules.size() && stem.length() > SHORT; i++) {
      stem = rules.get(i).from().matcher(stem).replaceAll(rules.get(i).to());
    }
    return stem;
  }
}
