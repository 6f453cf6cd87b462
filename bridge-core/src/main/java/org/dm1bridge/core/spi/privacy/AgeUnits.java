package org.dm1bridge.core.spi.privacy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** Coarsens an age that has a unit, by terminology/age-units.csv. Immutable. */
public final class AgeUnits {
  private static final Pattern BAR = Pattern.compile("\\|");
  private static final BigDecimal MONTHS = BigDecimal.valueOf(12);

  /** A whole age, and whether its unit has changed to years. */
  public record WholeAge(BigDecimal number, boolean turnedToYears) {}

  private final Map<String, BigDecimal> perYear = new HashMap<>();

  public AgeUnits(MappingFiles files) {
    for (TableRow row : files.rows("terminology/age-units.csv")) {
      if (!row.get("per_year").matches("[1-9]\\d*(\\.\\d+)?")) {
        throw row.mistake(
            "per_year", "Write how many of this unit make a year, as a number from 1 up.");
      }
      BigDecimal parts = new BigDecimal(row.get("per_year"));
      BAR.splitAsStream(row.get("units").toLowerCase(Locale.ROOT))
          .forEach(unit -> perYear.putIfAbsent(unit.strip(), parts));
    }
  }

  public boolean knows(String unit) {
    return perYear.containsKey(unit.toLowerCase(Locale.ROOT));
  }

  /** The age as it may leave, or null if it may leave as it is. An unknown unit counts as years. */
  public @Nullable WholeAge coarsen(BigDecimal age, String unit) {
    BigDecimal parts = perYear.getOrDefault(unit.toLowerCase(Locale.ROOT), BigDecimal.ONE);
    if (parts.compareTo(MONTHS) > 0) {
      return new WholeAge(age.divide(parts, 0, RoundingMode.DOWN), true);
    }
    BigDecimal whole = age.setScale(0, RoundingMode.DOWN);
    return whole.compareTo(age) == 0 ? null : new WholeAge(whole, false);
  }
}
