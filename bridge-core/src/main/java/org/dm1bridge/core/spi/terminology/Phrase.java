package org.dm1bridge.core.spi.terminology;

import com.google.common.base.CharMatcher;
import org.dm1bridge.core.spi.text.TextFolding;

/**
 * Words of a table, perhaps with a star that stands for any others. Both parts have a space at each
 * end, or are one space.
 */
record Phrase(String start, String end, boolean starred) {
  private static final CharMatcher BETWEEN_WORDS =
      CharMatcher.forPredicate(Character::isLetterOrDigit).negate();

  static Phrase of(String written) {
    int star = written.indexOf('*');
    return star < 0
        ? new Phrase(spaced(written), " ", false)
        : new Phrase(spaced(written.substring(0, star)), spaced(written.substring(star + 1)), true);
  }

  /** The folded words, with one space around each. */
  static String spaced(String text) {
    return BETWEEN_WORDS.collapseFrom(" " + TextFolding.fold(text) + " ", ' ');
  }

  /** With a star it must span the {@link #spaced} words, and without one it may be anywhere. */
  boolean isIn(String words) {
    return starred ? words.startsWith(start) && words.endsWith(end) : words.contains(start);
  }

  /** What the star stands for in words that the phrase spans. */
  String rest(String words) {
    int from = start.length() - 1;
    return words.substring(from, Math.max(from + 1, words.length() - end.length() + 1));
  }
}
