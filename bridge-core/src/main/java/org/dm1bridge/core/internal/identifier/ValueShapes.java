package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.ANSWER;
import static org.dm1bridge.core.internal.identifier.WordRole.DOSING;
import static org.dm1bridge.core.internal.identifier.WordRole.LINK;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.SETTING;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;
import static org.dm1bridge.core.internal.identifier.WordRole.TITLE;
import static org.dm1bridge.core.internal.identifier.WordRole.setOf;

import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.text.Memoizer;

/** What a single value looks like. Thread-safe. */
public final class ValueShapes {
  private static final int LONGEST_NAME = 80;
  private static final int FEWEST_DIGITS_OF_A_NUMBER = 5;
  private static final long CLINICAL = setOf(THING, DOSING, ANSWER);
  private static final Pattern WHOLE_DATE =
      Pattern.compile(
          "(?<!\\d)(?:\\d{6}|\\d{8}|\\d{1,4}[-./ 年]{1,2}\\d{1,2}[-./ 月]{1,2}\\d{1,4}|\\d{1,2}\\D{0,5}\\p{L}{3,12}\\D{0,5}\\d{2,4})(?!\\d)|\\p{L}{3}\\.? \\d{1,2}\\D{1,4}\\d{4}");
  private static final Pattern STREET =
      Pattern.compile(
          "\\p{Lu}\\p{L}{2,30}\\.?,? \\d{1,4}\\b(?! ?\\p{Ll}{2})|\\b\\d{1,5},? \\p{Lu}\\p{Ll}");
  private static final Pattern WORD = Pattern.compile("\\p{L}[\\p{L}\\p{M}]*+");
  private static final Pattern MEASURE = Pattern.compile("[<>+-]?\\d{1,4}[.,]\\d{1,3}");

  private final IdentifierWords words;
  private final Memoizer<String, Boolean> plain = new Memoizer<>(this::readPlain);
  private final Memoizer<String, Boolean> fullNames = new Memoizer<>(this::readFullName);

  public ValueShapes(IdentifierWords words) {
    this.words = words;
  }

  public static int digits(String value) {
    int digits = 0;
    for (int i = 0; i < value.length(); i++) {
      digits += Character.isDigit(value.charAt(i)) ? 1 : 0;
    }
    return digits;
  }

  /** Whether the value has more digits than a count, a year or a measurement. */
  public static boolean isLongNumber(String value) {
    return digits(value) >= FEWEST_DIGITS_OF_A_NUMBER && !MEASURE.matcher(value).matches();
  }

  public static boolean isWholeDate(String value) {
    return value.length() <= LONGEST_NAME && digits(value) >= 3 && WHOLE_DATE.matcher(value).find();
  }

  public static boolean isStreet(String value) {
    return digits(value) > 0 && STREET.matcher(value).find();
  }

  /** Whether the value is plainly no name and no place: a count, an answer or a clinical phrase. */
  public boolean isPlain(String value) {
    return plain.get(value);
  }

  private boolean readPlain(String value) {
    if (isLongNumber(value) || value.indexOf('@') >= 0) {
      return false;
    }
    List<LabelTokenizer.Token> tokens = LabelTokenizer.of(value);
    boolean clinical = tokens.isEmpty();
    boolean strange = false;
    for (int i = 0; i < tokens.size(); i++) {
      String word = tokens.get(i).text();
      ParsedLabel parts = words.parse(word);
      if (parts.has(TITLE) && tokens.size() > 1) {
        return false;
      }
      // An abbreviation before a number, as in DM1, is no name.
      boolean known =
          parts.terms().stream().allMatch(term -> term.roles() != 0)
              || (word.length() <= 3 && digits(value) > 0);
      if (!known && (tokens.get(i).capital() || LabelTokenizer.isUnspaced(word.charAt(0)))) {
        return false;
      }
      strange |= !known || word.length() == 1;
      clinical |= parts.terms().stream().anyMatch(term -> term.isAny(CLINICAL));
    }
    return clinical
        || (!strange
            && (digits(value) > 0 || tokens.stream().allMatch(word -> hasRole(word, PERSON))));
  }

  /** Whether the value reads as a person's whole name, or as a name with a title. */
  public boolean isFullName(String value) {
    return value.length() <= LONGEST_NAME
        && (value.indexOf(' ') > 0 || !value.chars().allMatch(c -> c < 128))
        && fullNames.get(value);
  }

  private boolean readFullName(String value) {
    ParsedLabel terms = words.parse(value);
    if (terms.has(TITLE) && terms.size() > 1 && !terms.has(THING)) {
      return true;
    }
    if (digits(value) > 0 || terms.has(THING, DOSING, SETTING, ANSWER)) {
      return false;
    }
    List<LabelTokenizer.Token> tokens = LabelTokenizer.of(value);
    if (tokens.size() == 2
        && tokens.stream().allMatch(word -> LabelTokenizer.isUnspaced(word.text().charAt(0)))) {
      return true;
    }
    return value.indexOf(' ') > 0
        && tokens.stream().filter(LabelTokenizer.Token::capital).count() >= 2
        && tokens.stream().allMatch(word -> word.capital() || hasRole(word, LINK));
  }

  /** A name without the answers that were typed beside it, as in "Hilde (affected)". */
  public String withoutAnswers(String name) {
    return WORD.matcher(name)
        .replaceAll(
            word -> {
              List<LabelTokenizer.Token> tokens = LabelTokenizer.of(word.group());
              boolean answer = tokens.size() == 1 && hasRole(tokens.get(0), ANSWER);
              // A capital may be a name that happens to be an answer in another language.
              return answer && !tokens.get(0).capital() ? "" : word.group();
            })
        .strip();
  }

  /** Whether a text is nothing but answers, such as "Unknown" or "not affected". */
  public boolean isAnswer(String value) {
    List<LabelTokenizer.Token> tokens = LabelTokenizer.of(value);
    return !tokens.isEmpty()
        && digits(value) == 0
        && tokens.stream().allMatch(word -> hasRole(word, ANSWER));
  }

  private boolean hasRole(LabelTokenizer.Token word, WordRole role) {
    return (words.exactly(word.text()) & setOf(role)) != 0;
  }
}
