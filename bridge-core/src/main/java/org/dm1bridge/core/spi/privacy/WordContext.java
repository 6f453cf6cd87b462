package org.dm1bridge.core.spi.privacy;

import java.util.List;
import org.dm1bridge.core.internal.privacy.search.IdentifierSearch;

/** Tells by its neighbours whether a word may be a person's name or id. Thread-safe. */
final class WordContext {
  private final IdentifierSearch search;

  WordContext(IdentifierSearch search) {
    this.search = search;
  }

  /** False for a part of a decimal, date, ratio or code, and for a bound such as "&lt;1000". */
  static boolean standsAlone(String text, int start, int end) {
    char before = start > 0 ? text.charAt(start - 1) : ' ';
    char after = end < text.length() ? text.charAt(end) : ' ';
    return !Character.isLetter(before)
        && "<>".indexOf(before) < 0
        && after != '%'
        && !(".:/-".indexOf(before) >= 0 && start > 1 && Character.isDigit(text.charAt(start - 2)))
        && !(".:/-".indexOf(after) >= 0
            && end + 1 < text.length()
            && Character.isDigit(text.charAt(end + 1)));
  }

  boolean isQuantityOrYear(List<String> words, int at) {
    String number = words.get(at);
    boolean year = number.length() == 4 && (number.startsWith("19") || number.startsWith("20"));
    return hasRole(words, at + 1, "unit")
        || hasRole(words, at - 1, "measure")
        || (hasRole(words, at - 2, "measure") && !hasRole(words, at - 1, "link"))
        || (year && hasRole(words, at - 1, "time"));
  }

  boolean hasRole(List<String> words, int at, String role) {
    return at >= 0 && at < words.size() && search.hasRole(words.get(at), role);
  }

  /** As in "dr okonkwo" and "DR A. OKONKWO". */
  boolean followsTitle(List<String> words, int at) {
    int before = at - 1;
    while (before > 0 && words.get(before).length() == 1) {
      before--;
    }
    return hasRole(words, before, "title");
  }
}
