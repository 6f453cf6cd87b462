package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** Units in UCUM and in CDISC's spelling, and the factors between them. */
public final class UnitTable {
  private static final MathContext EXACT = MathContext.DECIMAL128;
  private static final int LEAST_DIGITS = 4;

  /**
   * One unit. A value in its kind's base is (value + offset) times the factor.
   *
   * @param kind what it measures, or "" if it converts to nothing
   */
  public record Unit(String ucum, String name, String kind, BigDecimal factor, BigDecimal offset) {}

  /** Between two kinds, for one analyte: to = from times the factor, plus the offset. */
  private record Crossing(Unit from, Unit to, BigDecimal factor, BigDecimal offset) {}

  private final Map<String, Unit> byName = new HashMap<>();
  private final Map<String, Unit> byUcum = new HashMap<>();
  private final Map<String, List<Crossing>> crossings = new HashMap<>();

  public UnitTable(MappingFiles files) {
    for (TableRow row : files.rows("cdisc/lookup/units.csv")) {
      Unit unit =
          new Unit(
              row.get("ucum"),
              row.get("unit"),
              row.get("kind"),
              factor(row),
              number(row, "offset", row.get("offset")));
      byName.putIfAbsent(unit.name(), unit);
      byUcum.putIfAbsent(unit.ucum(), unit);
      for (String spelling : row.get("also").split(" ", -1)) {
        byUcum.putIfAbsent(spelling, unit);
      }
    }
    byUcum.remove("");
    for (TableRow row : files.rows("cdisc/lookup/unit-factors.csv")) {
      crossings
          .computeIfAbsent(row.get("testcd"), code -> new ArrayList<>())
          .add(
              new Crossing(
                  known(row, "from"),
                  known(row, "to"),
                  factor(row),
                  number(row, "offset", row.get("offset"))));
    }
  }

  private Unit known(TableRow row, String header) {
    Unit unit = find(row.get(header));
    if (unit == null || unit.kind().isEmpty()) {
      throw row.mistake(header, "add this unit to cdisc/lookup/units.csv, with its kind.");
    }
    return unit;
  }

  private static BigDecimal factor(TableRow row) {
    BigDecimal factor = BigDecimal.ONE;
    String[] parts = row.get("factor").isEmpty() ? new String[0] : row.get("factor").split("/", 2);
    for (int i = 0; i < parts.length; i++) {
      BigDecimal part = number(row, "factor", parts[i]);
      if (part.signum() <= 0) {
        throw row.mistake("factor", "a factor must be above zero.");
      }
      factor = i == 0 ? part : factor.divide(part, EXACT);
    }
    return factor;
  }

  private static BigDecimal number(TableRow row, String header, String text) {
    try {
      return text.isEmpty() ? BigDecimal.ZERO : new BigDecimal(text);
    } catch (NumberFormatException e) {
      throw row.mistake(
          header, "\"" + text + "\" is not a number. Write it with a point for decimals.");
    }
  }

  /** The unit that CDISC, UCUM or common use spells like this, or null. Case counts. */
  public @Nullable Unit find(@Nullable String spelling) {
    Unit unit = spelt(spelling);
    // Both standards write u for the micro sign, and for the Greek letter that looks like it.
    return unit != null || spelling == null
        ? unit
        : spelt(spelling.replace('µ', 'u').replace('μ', 'u'));
  }

  private @Nullable Unit spelt(@Nullable String spelling) {
    Unit unit = byName.get(spelling);
    return unit != null ? unit : byUcum.get(spelling);
  }

  /** The unit with this UCUM code, or null. UCUM's F is the farad, where CDISC's is Fahrenheit. */
  public @Nullable Unit withUcum(@Nullable String code) {
    return byUcum.get(code);
  }

  /**
   * A test's value in another unit, or null if no factor leads there. A shift of the decimal point
   * is exact; else the value keeps its digits, and at least four.
   */
  public @Nullable BigDecimal convert(BigDecimal value, Unit from, Unit to, String testCode) {
    BigDecimal exact = within(value, from, to);
    for (Crossing crossing :
        exact == null ? crossings.getOrDefault(testCode, List.of()) : List.<Crossing>of()) {
      exact = exact != null ? exact : across(value, from, to, crossing);
    }
    return exact == null
        ? null
        : exact.round(new MathContext(Math.max(LEAST_DIGITS, value.precision())));
  }

  private static @Nullable BigDecimal across(
      BigDecimal value, Unit from, Unit to, Crossing crossing) {
    BigDecimal forward = within(value, from, crossing.from());
    if (forward != null) {
      return within(forward.multiply(crossing.factor()).add(crossing.offset()), crossing.to(), to);
    }
    BigDecimal backward = within(value, from, crossing.to());
    return backward == null
        ? null
        : within(
            backward.subtract(crossing.offset()).divide(crossing.factor(), EXACT),
            crossing.from(),
            to);
  }

  private static @Nullable BigDecimal within(BigDecimal value, Unit from, Unit to) {
    if (from.equals(to)) {
      return value;
    }
    if (from.kind().isEmpty() || !from.kind().equals(to.kind())) {
      return null;
    }
    // Rounded before the offset comes off, so that 32 F is 0 C and not 2E-32.
    return value
        .add(from.offset())
        .multiply(from.factor())
        .divide(to.factor(), new MathContext(24))
        .subtract(to.offset());
  }
}
