package org.dm1bridge.core.internal.model;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Knows the dates that databases write for "never", such as 9999-12-31 and 4712-12-31. */
public final class FarDates {
  private static final String FIRST_YEAR = "2200";
  private static final Pattern DATE = Pattern.compile("\\d{4}(?:-\\d\\d.*)?");

  private FarDates() {}

  /** Whether a text is an ISO 8601 date that nobody who is alive will see. */
  public static boolean isFarOff(@Nullable String date) {
    return date != null && date.compareTo(FIRST_YEAR) >= 0 && DATE.matcher(date).matches();
  }
}
