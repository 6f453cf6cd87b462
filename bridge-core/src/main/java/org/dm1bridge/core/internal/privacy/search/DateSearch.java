package org.dm1bridge.core.internal.privacy.search;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.TextFolding;

/** Finds a known date however it is written, with {@code fhir/date-words.csv}. Thread-safe. */
final class DateSearch {
  /**
   * A word or a number.
   *
   * @param number its value, or -1 for a word
   * @param gap the punctuation before it, without spaces and filler words
   */
  private record Token(String text, int number, String gap) {}

  /** A token is a run of characters of one class. */
  private enum CharClass {
    DIGIT,
    LETTER,
    UNSPACED,
    OTHER
  }

  private static final String KANJI_DIGITS = "〇一二三四五六七八九";
  private static final Pattern KANJI_NUMBER = Pattern.compile("[" + KANJI_DIGITS + "十元]{1,4}");
  private static final Token NONE = new Token("", -1, "");

  private final Map<String, Integer> months = new HashMap<>();
  private final Map<String, Integer> days = new HashMap<>();
  private final Map<String, Integer> eras = new HashMap<>();
  private final Set<String> fillers = new HashSet<>();
  private final Set<String> marks = new HashSet<>();
  private final Set<String> births = new HashSet<>();

  DateSearch(MappingFiles files) {
    for (TableRow row : files.rows("fhir/date-words.csv")) {
      for (String word : StringUtils.split(TextFolding.fold(row.get("words")))) {
        switch (row.get("role")) {
          case "month" -> months.putIfAbsent(word, valueOf(row));
          case "day" -> days.putIfAbsent(word, valueOf(row));
          case "era" -> eras.putIfAbsent(word, valueOf(row));
          case "filler" -> fillers.add(word);
          case "mark" -> marks.add(word);
          case "birth" -> births.add(word);
          default -> throw row.mistake("role", "Write month, day, era, filler, mark or birth.");
        }
      }
    }
  }

  private static int valueOf(TableRow row) {
    int value = NumberUtils.toInt(row.get("value"));
    if (value < 1) {
      throw row.mistake("value", "Write the number of the month or day, or the era's first year.");
    }
    return value;
  }

  boolean occursIn(String folded, LocalDate date) {
    if (TextFolding.isAscii(folded) && !mayHold(folded, date)) {
      return false;
    }
    List<Token> tokens = tokens(withDigits(folded));
    for (int i = 0; i < tokens.size(); i++) {
      Token a = tokens.get(i);
      Token b = at(tokens, i + 1);
      Token c = at(tokens, i + 2);
      if (a.number >= 0 && a.text.length() >= 6) {
        if (isCompact(a.text, date)) {
          return true;
        }
      } else if (isMonth(b, date) && isDay(c, date) && isEraYear(at(tokens, i - 1), a, date)) {
        return true;
      } else if ((isDay(a, date) && isMonth(b, date)) || (isMonth(a, date) && isDay(b, date))) {
        boolean worded = a.number < 0 || b.number < 0 || marks.contains(b.gap);
        if ((isYear(c, date) && (worded || areJoined(b, c, c)))
            || ((worded || isMark(b.gap)) && c.number < 0 && speaksOfBirth(tokens, i))) {
          return true;
        }
      }
      if (isYear(a, date)
          && isMonth(b, date)
          && isDay(c, date)
          && (b.number < 0 || areJoined(b, c, a))) {
        return true;
      }
    }
    return false;
  }

  /** A cheap test: the text has the year, or the day with an era's year or a word about birth. */
  private boolean mayHold(String text, LocalDate date) {
    if (text.contains(twoDigits(date.getYear()))) {
      return true;
    }
    return text.contains(Integer.toString(date.getDayOfMonth()))
        && (births.stream().anyMatch(text::contains)
            || eras.values().stream()
                .mapToInt(first -> date.getYear() - first + 1)
                .anyMatch(year -> year > 0 && text.contains(Integer.toString(year))));
  }

  private static Token at(List<Token> tokens, int index) {
    return index >= 0 && index < tokens.size() ? tokens.get(index) : NONE;
  }

  /** Whether three numbers are punctuated as a date is, and not as results such as "4.3, 80". */
  private boolean areJoined(Token second, Token third, Token year) {
    if (year.text.length() == 4) {
      return (second.gap.isEmpty() || isMark(second.gap))
          && (third.gap.isEmpty() || isMark(third.gap));
    }
    return isMark(second.gap)
        && (second.gap.equals(third.gap)
            || marks.contains(second.gap)
            || third.gap.endsWith("'")
            || (second.gap.equals("/") && third.gap.equals("-")));
  }

  private boolean isMark(String gap) {
    return (gap.length() == 1 && "./-_・".contains(gap)) || marks.contains(gap);
  }

  private boolean isDay(Token token, LocalDate date) {
    return token.number >= 0
        ? token.number == date.getDayOfMonth() && token.text.length() <= 2
        : days.getOrDefault(token.text, 0) == date.getDayOfMonth();
  }

  private boolean isMonth(Token token, LocalDate date) {
    return token.number >= 0
        ? token.number == date.getMonthValue() && token.text.length() <= 2
        : months.getOrDefault(token.text, 0) == date.getMonthValue();
  }

  private static boolean isYear(Token token, LocalDate date) {
    return token.number == date.getYear()
        || (token.text.length() == 2 && token.number == date.getYear() % 100);
  }

  private boolean isEraYear(Token era, Token year, LocalDate date) {
    for (Map.Entry<String, Integer> known : eras.entrySet()) {
      if (year.number > 0
          && known.getValue() + year.number - 1 == date.getYear()
          && (era.text.equals(known.getKey())
              || (!TextFolding.isAscii(known.getKey()) && era.text.endsWith(known.getKey())))) {
        return true;
      }
    }
    return false;
  }

  /** The year and month leave, so a birthday without its year would complete the date. */
  private boolean speaksOfBirth(List<Token> tokens, int start) {
    for (int i = start - 3; i <= start + 2; i++) {
      String word = at(tokens, i).text;
      if (births.contains(word)
          || births.stream()
              .anyMatch(cue -> TextFolding.isUnspaced(cue.charAt(0)) && word.contains(cue))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isCompact(String digits, LocalDate date) {
    String day = twoDigits(date.getDayOfMonth());
    String month = twoDigits(date.getMonthValue());
    String year = digits.length() == 6 ? twoDigits(date.getYear()) : "" + date.getYear();
    return digits.equals(day + month + year)
        || digits.equals(month + day + year)
        || digits.equals(year + month + day)
        // A time or a serial number may follow.
        || (digits.length() >= 12 && digits.startsWith(year + month + day));
  }

  private static String twoDigits(int number) {
    return Integer.toString(100 + number % 100).substring(1);
  }

  private static String withDigits(String text) {
    if (TextFolding.isAscii(text)) {
      return text;
    }
    return KANJI_NUMBER.matcher(text).replaceAll(match -> Integer.toString(read(match.group())));
  }

  /** Kanji numerals, with tens (五十五) or digit by digit (一九八〇). An era's first year is 元. */
  private static int read(String numeral) {
    int tens = 0;
    int units = 0;
    for (int i = 0; i < numeral.length(); i++) {
      char c = numeral.charAt(i);
      if (c == '十') {
        tens = Math.max(1, units);
        units = 0;
      } else {
        units = units * 10 + (c == '元' ? 1 : KANJI_DIGITS.indexOf(c));
      }
    }
    return tens * 10 + units;
  }

  private List<Token> tokens(String text) {
    List<Token> tokens = new ArrayList<>();
    StringBuilder gap = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      CharClass kind = classOf(text.charAt(at));
      int end = at + 1;
      while (kind != CharClass.OTHER && end < text.length() && classOf(text.charAt(end)) == kind) {
        end++;
      }
      String word = text.substring(at, end);
      Token last = at(tokens, tokens.size() - 1);
      if (kind == CharClass.OTHER || marks.contains(word)) {
        gap.append(word.strip());
      } else if (kind == CharClass.LETTER
          && !tokens.isEmpty()
          && last.number < 0
          && days.containsKey(last.text + word)) {
        tokens.set(tokens.size() - 1, new Token(last.text + word, -1, last.gap));
        gap.setLength(0);
      } else if (!fillers.contains(word)) {
        int number = kind == CharClass.DIGIT ? NumberUtils.toInt(word, Integer.MAX_VALUE) : -1;
        tokens.add(new Token(word, number, gap.toString()));
        gap.setLength(0);
      }
      at = end;
    }
    return tokens;
  }

  private static CharClass classOf(char c) {
    if (TextFolding.isUnspaced(c)) {
      return CharClass.UNSPACED;
    }
    return TextFolding.isDigit(c)
        ? CharClass.DIGIT
        : Character.isLetter(c) ? CharClass.LETTER : CharClass.OTHER;
  }
}
