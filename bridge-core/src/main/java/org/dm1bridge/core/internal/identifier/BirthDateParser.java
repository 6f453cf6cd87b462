package org.dm1bridge.core.internal.identifier;

import java.text.DateFormatSymbols;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads every day that a typed birth date may stand for, since any of them gives it away. */
public final class BirthDateParser {
  private static final Pattern NUMBER = Pattern.compile("\\d++");

  /** The month names that Java knows, loaded when a date first has a word in it. */
  private static final class Months {
    static final Map<String, Integer> BY_NAME = new HashMap<>();

    static {
      for (String language : "en de fr es ca it pt nl sv da no fi is pl ru".split(" ", -1)) {
        DateFormatSymbols symbols = DateFormatSymbols.getInstance(Locale.forLanguageTag(language));
        for (int month = 0; month < 12; month++) {
          int number = month + 1;
          Stream.of(symbols.getMonths()[month], symbols.getShortMonths()[month])
              .flatMap(name -> LabelTokenizer.of(name).stream())
              .filter(word -> word.text().length() > 2)
              .forEach(word -> BY_NAME.putIfAbsent(word.text(), number));
        }
      }
    }
  }

  private BirthDateParser() {}

  /** The days that a text may mean: with the day or the month first, and in either century. */
  public static Set<LocalDate> daysIn(String written) {
    Set<LocalDate> days = new TreeSet<>();
    Matcher found = NUMBER.matcher(Normalizer.normalize(written, Normalizer.Form.NFKC));
    List<String> numbers = found.results().limit(3).map(number -> number.group()).toList();
    String first = numbers.isEmpty() ? "" : numbers.get(0);
    if (numbers.size() == 3 && first.length() == 4) {
      add(first, numbers.get(1), numbers.get(2), days);
    } else if (first.length() == 8 || first.length() == 6) {
      int year = first.length() - 4;
      add(
          first.substring(0, year),
          first.substring(year, year + 2),
          first.substring(year + 2),
          days);
      addEitherOrder(first.substring(4), first.substring(0, 2), first.substring(2, 4), days);
    } else if (numbers.size() >= 2
        && !addWithMonthName(written, first, numbers.get(1), days)
        && numbers.size() == 3) {
      addEitherOrder(numbers.get(2), first, numbers.get(1), days);
    }
    return days;
  }

  private static boolean addWithMonthName(
      String text, String first, String second, Set<LocalDate> days) {
    for (LabelTokenizer.Token word : LabelTokenizer.of(text)) {
      Integer month = word.text().length() > 2 ? Months.BY_NAME.get(word.text()) : null;
      if (month != null) {
        boolean yearFirst = first.length() == 4;
        add(yearFirst ? first : second, month.toString(), yearFirst ? second : first, days);
        return true;
      }
    }
    return false;
  }

  private static void addEitherOrder(String year, String one, String other, Set<LocalDate> days) {
    add(year, one, other, days);
    add(year, other, one, days);
  }

  private static void add(String year, String month, String day, Set<LocalDate> days) {
    if (year.length() == 2) {
      add("19" + year, month, day, days);
      add("20" + year, month, day, days);
    } else if (year.length() == 4 && month.length() <= 2 && day.length() <= 2) {
      int y = Integer.parseInt(year);
      int m = Integer.parseInt(month);
      if (y > 1800
          && y < 2200
          && m >= 1
          && m <= 12
          && YearMonth.of(y, m).isValidDay(Integer.parseInt(day))) {
        days.add(LocalDate.of(y, m, Integer.parseInt(day)));
      }
    }
  }
}
