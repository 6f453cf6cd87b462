package org.dm1bridge.core.internal.privacy.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.TextFolding;
import org.jspecify.annotations.Nullable;

/**
 * Knows e-mail addresses, phone numbers and national numbers by their form, from {@code
 * fhir/contact-patterns.csv}. Thread-safe.
 */
public final class ContactPatterns {
  /** Where a format counts. After a cue such as "call", all do. */
  private enum Where {
    ANYWHERE,
    UNLESS_SERIES,
    UNLESS_DATE,
    UNLESS_DECIMAL,
    ALONE,
    CUED
  }

  private record Format(String kind, Pattern pattern, Predicate<String> check, Where where) {}

  private static final String LOCAL = "[\\p{L}\\p{N}_.+'-]";
  private static final String DOMAIN = "@(?:[\\p{L}\\p{N}_-]++\\.){1,6}\\p{L}{2,}+";
  private static final Pattern WHOLE_EMAIL = Pattern.compile(LOCAL + "++" + DOMAIN);
  private static final Pattern EMAIL = Pattern.compile(LOCAL + DOMAIN);

  /** A number ends where no word, decimal or further part of a code goes on. */
  private static final String END = "(?![A-Za-z\\d_>]|[.,:-]\\d)";

  private static final Pattern ANY_NUMBER =
      Pattern.compile("[A-Z]{0,3}[(-]?\\d(?:[ ()./-]{0,2}\\d){6,19}");
  private static final Pattern DATE =
      Pattern.compile(
          "\\d\\d?[ ./-]{1,2}\\d\\d?[ ./-]{1,2}(?:(?:19|20)\\d\\d(?!\\d)|\\d\\d \\d\\d?[.:]\\d\\d)"
              + "|(?:19|20)\\d\\d[./-]\\d\\d?[./-]\\d\\d?(?!\\d)|\\d\\d[./-](?:19|20)\\d\\d(?!\\d)");
  private static final Pattern DECIMAL = Pattern.compile("\\(?\\+ ?\\d++\\.\\d++(?!\\.).*");
  private static final Pattern BETWEEN_GROUPS = Pattern.compile("\\D+");
  private static final int FEWEST_DIGITS = 6;
  private static final int LONGEST = 32;

  private final List<Format> formats = new ArrayList<>();
  private final NumberCues cues;

  public ContactPatterns(MappingFiles files) {
    files.rows("fhir/contact-patterns.csv").forEach(row -> formats.add(compile(row)));
    cues = new NumberCues(files);
  }

  private static Format compile(TableRow row) {
    String kind =
        switch (row.get("kind")) {
          case "phone" -> "a phone number";
          case "national" -> "a national number";
          default -> throw row.mistake("kind", "Write phone or national.");
        };
    Where where;
    try {
      String word = StringUtils.defaultIfEmpty(row.get("where"), "anywhere");
      where = Where.valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
    } catch (IllegalArgumentException e) {
      throw row.mistake(
          "where", "Write anywhere, unless-series, unless-date, unless-decimal, alone or cued.");
    }
    if (row.get("pattern").isEmpty()) {
      throw row.mistake("pattern", "Write the number's form as a regular expression.");
    }
    try {
      Pattern pattern = Pattern.compile("(?:" + row.get("pattern") + ")" + END);
      return new Format(kind, pattern, CheckDigits.parse(row.get("check")), where);
    } catch (PatternSyntaxException e) {
      throw row.mistake("pattern", "This is no regular expression: " + e.getDescription() + ".");
    } catch (IllegalArgumentException e) {
      throw row.mistake("check", "Write one of the checks that docs/privacy.md lists, or nothing.");
    }
  }

  /**
   * What a whole cell is: "an e-mail address", "a phone number", "a national number", or null.
   * About one in ten bare numbers passes a check digit by chance, so judge a column by most of its
   * values.
   */
  public @Nullable String kindOf(String wholeValue) {
    String value = TextFolding.plain(wholeValue).strip();
    if (value.indexOf('@') >= 0) {
      return WHOLE_EMAIL.matcher(value).matches() ? "an e-mail address" : null;
    }
    if (value.length() > LONGEST || !hasDigits(value) || CheckDigits.isSnomedConcept(value)) {
      return null;
    }
    for (Format format : formats) {
      if (format.pattern.matcher(value).matches()
          && format.check.test(value)
          && (format.where == Where.ALONE || countsUncued(format, value, 0, value.length()))) {
        return format.kind;
      }
    }
    return null;
  }

  /** Whether such an address or number stands anywhere in a text. */
  boolean occurIn(String written) {
    String text = TextFolding.plain(written);
    if (text.indexOf('@') >= 0 && EMAIL.matcher(text).find()) {
      return true;
    }
    if (!hasDigits(text)) {
      return false;
    }
    for (int at = 0; at < text.length(); at++) {
      if (mayStart(text, at) && startsAt(text, at)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasDigits(String text) {
    int digits = 0;
    for (int i = 0; i < text.length() && digits < FEWEST_DIGITS; i++) {
      digits += TextFolding.isDigit(text.charAt(i)) ? 1 : 0;
    }
    return digits == FEWEST_DIGITS;
  }

  /** A cheap test: a word starts here, and digits enough for a number follow close together. */
  private static boolean mayStart(String text, int at) {
    char first = text.charAt(at);
    char before = at == 0 ? ' ' : text.charAt(at - 1);
    boolean letter = first < 0x80 && Character.isLetter(first);
    if (!(letter || TextFolding.isDigit(first) || first == '+' || first == '(')
        || TextFolding.isDigit(before)
        || before == '_'
        || (before == '-' && at > 1 && Character.isUpperCase(text.charAt(at - 2)))
        || (TextFolding.isWordLetter(before) && first != '+' && first != '(')
        || (at > 1 && ".,:-".indexOf(before) >= 0 && TextFolding.isDigit(text.charAt(at - 2)))) {
      return false;
    }
    int digits = 0;
    int gap = letter ? -5 : 0;
    for (int i = at; i < text.length() && gap <= 3 && digits <= FEWEST_DIGITS; i++) {
      boolean digit = TextFolding.isDigit(text.charAt(i));
      digits += digit ? 1 : 0;
      gap = digit ? 0 : gap + 1;
    }
    return digits > FEWEST_DIGITS
        || (digits == FEWEST_DIGITS && Character.isUpperCase(first))
        || (digits > 0 && at + 1 < text.length() && Character.isUpperCase(text.charAt(at + 1)));
  }

  private boolean startsAt(String text, int at) {
    if (DATE.matcher(text).region(at, text.length()).lookingAt()) {
      return false;
    }
    NumberCues.Role cue = cues.before(text, at);
    Matcher matcher = ANY_NUMBER.matcher(text).region(at, text.length());
    if (cue == NumberCues.Role.LABEL && matcher.lookingAt() && !cues.hasUnit(text, matcher.end())) {
      return true;
    }
    for (Format format : formats) {
      if (!matcher.usePattern(format.pattern).region(at, text.length()).lookingAt()) {
        continue;
      }
      String number = matcher.group();
      if (!format.check.test(number)) {
        continue;
      }
      boolean doubtful = format.where != Where.ANYWHERE || StringUtils.isNumeric(number);
      if (doubtful && (cue == NumberCues.Role.CODE || CheckDigits.isSnomedConcept(number))) {
        continue;
      }
      if (cue == NumberCues.Role.CALL
          ? !doubtful || !cues.hasUnit(text, matcher.end())
          : countsUncued(format, text, at, matcher.end())) {
        return true;
      }
    }
    return false;
  }

  private boolean countsUncued(Format format, String text, int from, int to) {
    String number = text.substring(from, to);
    return switch (format.where) {
      case ANYWHERE -> true;
      case UNLESS_SERIES -> !isSeries(number) && !goesOn(text, from, to) && !cues.hasUnit(text, to);
      case UNLESS_DATE -> !DATE.matcher(number).lookingAt() && !goesOn(text, from, from);
      case UNLESS_DECIMAL -> !DECIMAL.matcher(number).matches();
      case ALONE, CUED -> false;
    };
  }

  /** Whether further numbers stand right before or after these, as in a longer series. */
  private static boolean goesOn(String text, int from, int to) {
    return (from > 1 && text.charAt(from - 1) == ' ' && TextFolding.isDigit(text.charAt(from - 2)))
        || (to + 1 < text.length()
            && text.charAt(to) == ' '
            && TextFolding.isDigit(text.charAt(to + 1)));
  }

  /** Results in a row are round, or of about one size, and none starts with a zero. */
  private static boolean isSeries(String number) {
    double least = Double.MAX_VALUE;
    double most = 0;
    boolean round = true;
    for (String group :
        BETWEEN_GROUPS.splitAsStream(number).filter(part -> !part.isEmpty()).toList()) {
      if (group.charAt(0) == '0') {
        return false;
      }
      least = Math.min(least, Double.parseDouble(group));
      most = Math.max(most, Double.parseDouble(group));
      round &= group.endsWith("0") || group.endsWith("5");
    }
    return round || most <= least * 1.5;
  }
}
