package org.dm1bridge.cdisc.internal.draft;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Finds the preposition that starts an occasion, as in "Weight at relapse". */
final class Occasions {
  private static final Pattern WORD = Pattern.compile("\\p{L}++");
  private final Set<String> prepositions = new HashSet<>();

  Occasions(MappingFiles files) {
    // The lexicon skips prepositions, so they are looked for in the text itself.
    for (TableRow row : DraftTables.rows(files, "words")) {
      if (row.get("cue").equals("at")) {
        prepositions.addAll(DraftTables.phrases(row, "words"));
      }
    }
  }

  /** Where the first such preposition from this index on starts, or the text's length. */
  int startIn(String text, int from) {
    for (Matcher word = WORD.matcher(text).region(from, text.length()); word.find(); ) {
      if (prepositions.contains(word.group().toLowerCase(Locale.ROOT))) {
        return word.start();
      }
    }
    return text.length();
  }
}
