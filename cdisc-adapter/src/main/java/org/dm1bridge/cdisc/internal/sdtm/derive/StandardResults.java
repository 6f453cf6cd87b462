package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/** Results and reference ranges in standard units, and --NRIND. */
final class StandardResults implements Derivation {
  private static final Finding NO_FACTOR =
      Finding.warning(
          "unit-not-converted",
          "This unit cannot be converted to the test's standard unit, so the standard result is the original one. Check the unit.");
  private static final Finding NO_UNIT =
      Finding.warning(
          "result-without-unit",
          "This result is a number without a unit, though its test is measured in one, so it cannot be compared or standardised. Give its unit.");
  private static final Finding RANGE_UNIT =
      Finding.warning(
          "range-in-other-unit",
          "The reference range is in a unit that cannot be converted to the result's, so it is given as text.");

  private static final Finding NO_RANGE =
      Finding.warning(
          "range-not-chosen",
          "None of this result's reference ranges is surely the normal one for the subject, so they are only given as text, in SUPP--. Send one range, or the birth date and sex that decide it.");

  private final TestCodeTable tests;
  private final UnitTable units;

  StandardResults(LookupTables lookups) {
    tests = lookups.tests();
    units = lookups.units();
  }

  @Override
  public String inputs(SdtmRow row, Variable column) {
    return row.get("--ORRES") + row.get("--ORRESU");
  }

  @Override
  public void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      String result = row.get("--ORRES");
      BigDecimal number = SdtmDecimals.magnitude(result);
      String comparator = result.substring(0, SdtmDecimals.comparatorLength(result));
      CdiscTest test = tests.withTestCode(domain.name(), row.get("--TESTCD"), row.get("--SPEC"));
      UnitTable.Unit standard = test == null ? null : units.find(test.detail("unit"));
      if (number != null && standard != null && standard.ucum().equals("%")) {
        readAsFraction(subject, row, number);
      }
      UnitTable.Unit original = units.find(row.get("--ORRESU"));
      if (original != null && standard != null && original.ucum().equals(standard.ucum())) {
        // UCUM has /min for both beats/min and breaths/min.
        row.set("--ORRESU", standard.name());
      }
      if (row.has("--RANGES") && !row.isImported()) {
        subject.report(NO_RANGE.quoting(row.get("--TEST")), row, "--RANGES");
      }
      BigDecimal low = limit(subject, row, "LO", original);
      BigDecimal high = limit(subject, row, "HI", original);
      Function<BigDecimal, @Nullable BigDecimal> convert =
          value ->
              original == null || standard == null
                  ? null
                  : units.convert(value, original, standard, row.get("--TESTCD"));
      BigDecimal converted = number == null ? null : convert.apply(number);
      if (number != null
          && converted == null
          && standard != null
          && row.has("--ORRESU")
          && !row.overrides().containsKey(domain.template().prefix() + "STRESC")) {
        subject.report(
            NO_FACTOR.quoting(row.get("--TESTCD") + " in " + row.get("--ORRESU")), row, "--ORRESU");
      }
      if (number != null && standard != null && !row.has("--ORRESU") && !row.isImported()) {
        subject.report(NO_UNIT.quoting(row.get("--TEST")), row, "--ORRES");
      }
      BigDecimal standardised = converted == null ? number : converted;
      String text = standardised == null ? result : comparator + SdtmDecimals.plain(standardised);
      row.fill("--STRESC", text, row.cell("--ORRES"));
      BigDecimal score = SdtmDecimals.parse(row.get("--STRESC"));
      if (score != null) {
        row.set("--STRESC", SdtmDecimals.plain(score));
        row.fill("--STRESN", row.get("--STRESC"), row.cell("--STRESC"));
      }
      if (row.has("--STRESC")) {
        row.fill(
            "--STRESU",
            converted == null || standard == null ? row.get("--ORRESU") : standard.name());
      }
      if (number != null && comparator.isEmpty()) {
        range(row, number, low, high, converted == null ? value -> value : convert);
      } else if (low != null || high != null) {
        asText(row, row.get("--ORRESU"));
      }
    }
  }

  /**
   * A test in percent may come as a fraction, with UCUM's unit 1 or with none. Only a number up to
   * 1 that states its unit is surely one.
   */
  private void readAsFraction(SubjectRows subject, SdtmRow row, BigDecimal number) {
    if (row.has("--ORRESU") || row.isImported() || number.signum() == 0) {
      return;
    }
    boolean small = number.compareTo(BigDecimal.ONE) <= 0;
    UnitTable.Unit fraction = units.find(row.get("_UNITY"));
    if (small && fraction != null) {
      row.set("--ORRESU", fraction.name());
    } else if (small || fraction != null) {
      subject.report(NO_FACTOR.quoting(row.get("--TESTCD") + " without %"), row, "--ORRESU");
    }
  }

  /** A limit of the reference range, brought to the result's unit. */
  private @Nullable BigDecimal limit(
      SubjectRows subject, SdtmRow row, String end, UnitTable.@Nullable Unit ofResult) {
    boolean isLow = end.equals("LO");
    String column = isLow ? "--ORNRLO" : "--ORNRHI";
    BigDecimal limit = SdtmDecimals.parse(row.get(column));
    String spelling = row.get(isLow ? "_LOUNIT" : "_HIUNIT");
    if (limit == null
        || spelling.isEmpty()
        || !row.has("--ORRESU")
        || spelling.equals(row.get("--ORRESU"))) {
      return limit;
    }
    UnitTable.Unit unit = units.find(spelling);
    BigDecimal converted =
        unit == null || ofResult == null
            ? null
            : units.convert(limit, unit, ofResult, row.get("--TESTCD"));
    if (converted == null) {
      subject.report(RANGE_UNIT.quoting(spelling), row, column);
      asText(row, spelling);
    } else {
      row.set(column, SdtmDecimals.plain(converted));
    }
    return converted;
  }

  private static void range(
      SdtmRow row,
      BigDecimal number,
      @Nullable BigDecimal low,
      @Nullable BigDecimal high,
      Function<BigDecimal, @Nullable BigDecimal> convert) {
    if (!row.has("--ORNRLO") && !row.has("--ORNRHI")) {
      return;
    }
    row.fill("--STNRLO", plain(low == null ? null : convert.apply(low)));
    row.fill("--STNRHI", plain(high == null ? null : convert.apply(high)));
    if (low != null && high != null && low.compareTo(high) > 0) {
      // Limits that the source has swapped cannot tell what is low or high.
      return;
    }
    boolean below = low != null && number.compareTo(low) < 0;
    boolean above = high != null && number.compareTo(high) > 0;
    row.fill("--NRIND", below ? "LOW" : above ? "HIGH" : "NORMAL");
  }

  private static String plain(@Nullable BigDecimal number) {
    return number == null ? "" : SdtmDecimals.plain(number);
  }

  /** SDTM allows limits only beside a plain number. */
  private static void asText(SdtmRow row, String unit) {
    String low = row.get("--ORNRLO");
    String high = row.get("--ORNRHI");
    String range = low.isEmpty() ? "<=" + high : high.isEmpty() ? ">=" + low : low + " to " + high;
    row.fill("--STNRC", (range + " " + unit).strip());
    row.set("--ORNRLO", "");
    row.set("--ORNRHI", "");
  }
}
