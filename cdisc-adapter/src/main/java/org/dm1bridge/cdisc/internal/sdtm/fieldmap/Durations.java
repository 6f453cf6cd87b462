package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.jspecify.annotations.Nullable;

/** Turns a number in a field's unit into an ISO 8601 duration, and back. */
final class Durations {
  /** By CDISC's name of the unit: the duration of n of it. */
  private static final Map<String, String> SHAPES =
      Map.of(
          "YEARS", "PnY", "MONTHS", "PnM", "WEEKS", "PnW", "DAYS", "PnD", "HOURS", "PTnH", "MIN",
          "PTnM", "S", "PTnS");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}(\\.\\d{1,9})?");

  private Durations() {}

  private static @Nullable String shapeOf(String unit) {
    String name = unit.toUpperCase(Locale.ROOT);
    return name.isEmpty() ? null : SHAPES.getOrDefault(name, SHAPES.get(name + "S"));
  }

  /** The duration that a text is or, as a number, stands for. */
  static String iso(Claim claim, String text, String unit) throws InvalidValueException {
    String shape = shapeOf(unit);
    if (IsoDates.isDuration(text)) {
      return text;
    }
    if (shape == null || !NUMBER.matcher(text).matches()) {
      throw new InvalidValueException(
          "invalid-number",
          claim.name()
              + " is a duration. It takes a number, and the field needs a unit in the field map: years, months, weeks, days, hours or min.");
    }
    return shape.replace("n", text);
  }

  /** The number of a duration in this unit, else the duration as it is. */
  static String typed(String duration, String unit) {
    String shape = shapeOf(unit);
    String number = duration.replaceAll("[A-Z]", "");
    return shape != null && shape.replace("n", number).equals(duration) ? number : duration;
  }
}
