package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;

/** Tells whether a visit's name says that it is the baseline. Thread-safe. */
public final class BaselineNames implements Predicate<String> {
  private static final Pattern ACCENTS = Pattern.compile("\\p{M}++");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{N}]++");

  private final List<String> phrases = new ArrayList<>();
  private final List<String> exceptions = new ArrayList<>();
  private final Memoizer<String, Boolean> verdicts = new Memoizer<>(this::saysBaseline);

  public BaselineNames(MappingFiles files) {
    for (TableRow row : files.rows("cdisc/lookup/baseline-visits.csv")) {
      String words = row.get("words");
      String phrase = words.endsWith("*") ? spaced(words).stripTrailing() : spaced(words);
      if (!phrase.isBlank()) {
        (row.get("baseline").equalsIgnoreCase("n") ? exceptions : phrases).add(phrase);
      }
    }
  }

  @Override
  public boolean test(String name) {
    return verdicts.get(name);
  }

  /** The words of a name in lower case and without accents, with a space around each. */
  private static String spaced(String name) {
    String bare = ACCENTS.matcher(Normalizer.normalize(name, Normalizer.Form.NFD)).replaceAll("");
    return BETWEEN_WORDS.matcher(" " + bare.toLowerCase(Locale.ROOT) + " ").replaceAll(" ");
  }

  private boolean saysBaseline(String name) {
    String words = spaced(name);
    return phrases.stream().anyMatch(words::contains)
        && exceptions.stream().noneMatch(words::contains);
  }
}
