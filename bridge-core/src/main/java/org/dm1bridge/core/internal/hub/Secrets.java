package org.dm1bridge.core.internal.hub;

import java.text.Normalizer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.text.Ascii;
import org.jspecify.annotations.Nullable;

/**
 * The identifying texts of one subject and their relatives, by which a leak in other text is found.
 */
public final class Secrets {
  private static final int SHORTEST = 3;
  private static final int SHORTEST_UNPADDED = 6;
  private static final Pattern ACCENT = Pattern.compile("\\p{M}");

  private final Set<String> texts = new LinkedHashSet<>();
  private final Set<String> dates = new HashSet<>();

  /** The last two digits of each date's year, which most texts lack. */
  private final List<String> years = new ArrayList<>(2);

  /** Adds a name, number or address. Texts too short to identify anyone are ignored. */
  public void add(@Nullable String text) {
    if (text != null && text.strip().length() >= SHORTEST) {
      String lower = text.strip().toLowerCase(Locale.ROOT);
      texts.add(lower);
      if (!Ascii.isPlain(lower)) {
        // People type a name without its accents, or with its umlauts spelt out.
        String apart = Normalizer.normalize(lower.replace("ß", "ss"), Normalizer.Form.NFD);
        texts.add(ACCENT.matcher(apart).replaceAll(""));
        texts.add(ACCENT.matcher(apart.replace("\u0308", "e")).replaceAll(""));
      }
      String unpadded = StringUtils.stripStart(lower, "0");
      if (unpadded.length() >= SHORTEST_UNPADDED) {
        texts.add(unpadded);
      }
    }
  }

  /** Adds a birth date in the ways that people write one. */
  public void add(LocalDate day) {
    String year = Integer.toString(day.getYear());
    String name = day.getMonth().name().toLowerCase(Locale.ROOT);
    String month = StringUtils.leftPad(Integer.toString(day.getMonthValue()), 2, '0');
    String date = StringUtils.leftPad(Integer.toString(day.getDayOfMonth()), 2, '0');
    dates.add(year + month + date);
    for (String written : List.of(year, StringUtils.right(year, 2))) {
      for (String mark : List.of("-", ".", "/")) {
        dates.add(year + mark + month + mark + date);
        dates.add(date + mark + month + mark + written);
        dates.add(month + mark + date + mark + written);
        dates.add(day.getDayOfMonth() + mark + day.getMonthValue() + mark + written);
        dates.add(day.getMonthValue() + mark + day.getDayOfMonth() + mark + written);
      }
    }
    for (String word : List.of(name, name.substring(0, 3))) {
      List.of("", " ", "-")
          .forEach(
              mark ->
                  dates.addAll(
                      List.of(
                          date + mark + word + mark + year,
                          day.getDayOfMonth() + mark + word + mark + year)));
      dates.add(word + " " + day.getDayOfMonth() + ", " + year);
    }
    if (!years.contains(StringUtils.right(year, 2))) {
      years.add(StringUtils.right(year, 2));
    }
  }

  /** Whether one of the secrets stands in this text as a whole word or number, in any case. */
  public boolean occurIn(String text) {
    boolean dated = hasYear(text);
    if (texts.isEmpty() && !dated) {
      return false;
    }
    String lower = text.toLowerCase(Locale.ROOT);
    return occurIn(lower, texts) || (dated && occurIn(lower, dates));
  }

  private boolean hasYear(String text) {
    for (String year : years) {
      if (text.contains(year)) {
        return true;
      }
    }
    return false;
  }

  private static boolean occurIn(String lower, Set<String> secrets) {
    for (String secret : secrets) {
      for (int at = lower.indexOf(secret); at >= 0; at = lower.indexOf(secret, at + 1)) {
        if (!joins(lower, at - 1, at)
            && !joins(lower, at + secret.length() - 1, at + secret.length())) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean joins(String text, int left, int right) {
    if (left < 0 || right >= text.length()) {
      return false;
    }
    char a = text.charAt(left);
    char b = text.charAt(right);
    return (Character.isLetter(a) && Character.isLetter(b))
        || (Character.isDigit(a) && Character.isDigit(b));
  }
}
