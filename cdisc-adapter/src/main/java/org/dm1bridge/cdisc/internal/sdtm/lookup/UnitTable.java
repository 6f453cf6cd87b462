package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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

  /** Converts between two kinds for one analyte: to = from × factor + offset. */
  private record AnalyteFactor(Unit from, Unit to, BigDecimal factor, BigDecimal offset) {}

  private final Map<String, Unit> byName = new HashMap<>();
  private final Map<String, Unit> byUcum = new HashMap<>();
  private final Map<String, List<AnalyteFactor>> analyteFactors = new HashMap<>();

  public UnitTable(MappingFiles files) {
    for (TableRow row : files.rows("cdisc/lookup/units.csv")) {
      Unit unit =
          new Unit(row.get("ucum"), row.get("unit"), row.get("kind"), factor(row), offset(row));
      byName.putIfAbsent(unit.name(), unit);
      byUcum.putIfAbsent(unit.ucum(), unit);
      for (String spelling : row.get("also").split(" ", -1)) {
        byUcum.putIfAbsent(spelling, unit);
      }
    }
    byUcum.remove("");
    for (TableRow row : files.rows("cdisc/lookup/unit-factors.csv")) {
      Unit from = convertible(row, "from");
      AnalyteFactor factor =
          new AnalyteFactor(from, convertible(row, "to"), factor(row), offset(row));
      analyteFactors.computeIfAbsent(row.get("testcd"), code -> new ArrayList<>()).add(factor);
    }
  }

  private Unit convertible(TableRow row, String header) {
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

  private static BigDecimal offset(TableRow row) {
    return number(row, "offset", row.get("offset"));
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
    Unit unit = findExact(spelling);
    // Both standards write u for the micro sign, and for the Greek letter that looks like it.
    return unit != null || spelling == null
        ? unit
        : findExact(spelling.replace('µ', 'u').replace('μ', 'u'));
  }

  /** The one unit that is spelt like this apart from case, or null if there are none or several. */
  public @Nullable Unit findInAnyCase(String spelling) {
    String plain = spelling.replace('µ', 'u').replace('μ', 'u');
    List<Unit> found =
        Stream.of(byName, byUcum)
            .flatMap(units -> units.entrySet().stream())
            .filter(unit -> !plain.isEmpty() && unit.getKey().equalsIgnoreCase(plain))
            .map(Map.Entry::getValue)
            .distinct()
            .toList();
    return found.size() == 1 ? found.get(0) : null;
  }

  private @Nullable Unit findExact(@Nullable String spelling) {
    Unit unit = byName.get(spelling);
    return unit != null ? unit : byUcum.get(spelling);
  }

  /** The unit with this UCUM code, or null. UCUM's F is the farad, where CDISC's is Fahrenheit. */
  public @Nullable Unit withUcum(@Nullable String code) {
    return byUcum.get(code);
  }

  /**
   * A test's value in another unit, or null if no factor leads there. The result has as many
   * significant digits as the value, and at least four.
   */
  public @Nullable BigDecimal convert(BigDecimal value, Unit from, Unit to, String testCode) {
    BigDecimal exact = rescale(value, from, to);
    for (AnalyteFactor step : analyteFactors.getOrDefault(testCode, List.of())) {
      exact = exact != null ? exact : convertBy(value, from, to, step);
    }
    return exact == null
        ? null
        : exact.round(new MathContext(Math.max(LEAST_DIGITS, value.precision())));
  }

  private static @Nullable BigDecimal convertBy(
      BigDecimal value, Unit from, Unit to, AnalyteFactor step) {
    BigDecimal forward = rescale(value, from, step.from());
    if (forward != null) {
      return rescale(forward.multiply(step.factor()).add(step.offset()), step.to(), to);
    }
    BigDecimal backward = rescale(value, from, step.to());
    return backward == null
        ? null
        : rescale(backward.subtract(step.offset()).divide(step.factor(), EXACT), step.from(), to);
  }

  private static @Nullable BigDecimal rescale(BigDecimal value, Unit from, Unit to) {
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
