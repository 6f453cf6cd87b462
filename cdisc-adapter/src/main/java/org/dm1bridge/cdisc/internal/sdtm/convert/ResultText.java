package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.time.ZoneId;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.tabular.convert.Converter;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Range;
import org.hl7.fhir.r4.model.Ratio;
import org.jspecify.annotations.Nullable;

/** Spells a result of any type. */
public final class ResultText {
  private final UnitTable units;

  public ResultText(UnitTable units) {
    this.units = units;
  }

  /** The value without its unit, or "" if it has none that a cell can hold. */
  public String value(Base element, ZoneId site) {
    if (element instanceof Quantity quantity) {
      String comparator = quantity.getComparator() == null ? "" : quantity.getComparator().toCode();
      return quantity.getValue() == null ? "" : comparator + quantity.getValue().toPlainString();
    }
    if (element instanceof CodeableConcept concept) {
      return CodeableConcepts.label(concept);
    }
    if (element instanceof Coding coding) {
      return CodeableConcepts.label(new CodeableConcept(coding));
    }
    if (element instanceof Range range) {
      boolean mixed =
          range.hasLow() && range.hasHigh() && !unit(range.getLow()).equals(unit(range.getHigh()));
      String high = mixed ? withUnit(range.getHigh(), site) : value(range.getHigh(), site);
      return between(value(range.getLow(), site), "-", high);
    }
    if (element instanceof Ratio ratio) {
      return ratio.hasNumerator()
              && ratio.hasDenominator()
              && ratio.getNumerator().getValue() != null
              && ratio.getDenominator().getValue() != null
          ? withUnit(ratio.getNumerator(), site) + ":" + withUnit(ratio.getDenominator(), site)
          : "";
    }
    if (element instanceof Period period) {
      return between(
          value(period.getStartElement(), site), "/", value(period.getEndElement(), site));
    }
    if (!element.hasPrimitiveValue()) {
      return "";
    }
    if (element instanceof BooleanType flag) {
      return flag.booleanValue() ? "Y" : "N";
    }
    if (element instanceof DecimalType decimal) {
      return decimal.getValue().toPlainString();
    }
    return element instanceof BaseDateTimeType time
        ? Times.siteTime(time, site)
        : element.primitiveValue();
  }

  /**
   * The value, from the number alone where there is no more to it, since the unit has its own
   * column.
   */
  Converter.@Nullable Text read(Base element, Converter.Context context) {
    Base source =
        element instanceof Quantity quantity && quantity.getComparator() == null
            ? quantity.getValueElement()
            : element;
    return source instanceof Element part
        ? Converter.Text.of(value(element, context.zone()), part)
        : null;
  }

  private static String between(String low, String sign, String high) {
    if (low.isEmpty()) {
      return high.isEmpty() ? "" : "<=" + high;
    }
    return high.isEmpty() ? ">=" + low : low + (low.startsWith("-") ? " to " : sign) + high;
  }

  /** The value and its unit. */
  String withUnit(Base element, ZoneId site) {
    String value = value(element, site);
    Base measured =
        element instanceof Range range
            ? (range.hasLow() ? range.getLow() : range.getHigh())
            : element;
    return !value.isEmpty() && measured instanceof Quantity quantity
        ? (value + " " + unit(quantity)).strip()
        : value;
  }

  /**
   * CDISC's spelling of a unit; else the source's; "" for none, and for a mere remark such as
   * {score}.
   */
  public String unit(Quantity quantity) {
    String code = quantity.getCode();
    UnitTable.Unit spelt = units.find(quantity.getUnit());
    if (code == null || !Fhir.UCUM.equals(quantity.getSystem())) {
      String text = Objects.toString(quantity.getUnit(), Objects.toString(code, ""));
      UnitTable.Unit known = units.find(text);
      return known != null ? known.name() : unlessRemark(text);
    }
    UnitTable.Unit coded = units.withUcum(code);
    if (coded == null) {
      // UCUM counts tablets as 1, so only the words say what was counted.
      String unit = unlessRemark(code);
      return unit.isEmpty() && spelt != null && spelt.kind().isEmpty() ? spelt.name() : unit;
    }
    return spelt != null
            && spelt.ucum().equals(coded.ucum())
            && spelt.name().equals(quantity.getUnit())
            && !spelt.name().equals(spelt.ucum())
        ? spelt.name()
        : coded.name();
  }

  /** The unit, or else the words of one that UCUM has only as a remark or as 1. */
  String unitOrWords(Quantity quantity) {
    String unit = unit(quantity);
    if (!unit.isEmpty()) {
      return unit;
    }
    String words = wordsOf(quantity.getUnit());
    return words.isEmpty() ? wordsOf(quantity.getCode()) : words;
  }

  /** A dose and its unit, whose words always count. */
  String dose(Base element, ZoneId site) {
    return element instanceof Quantity quantity && quantity.getValue() != null
        ? (value(quantity, site) + " " + unitOrWords(quantity)).strip()
        : withUnit(element, site);
  }

  private static String wordsOf(@Nullable String unit) {
    String words = Objects.toString(unit, "").replace("{", "").replace("}", "").strip();
    return words.chars().anyMatch(Character::isLetter) ? words : "";
  }

  private static String unlessRemark(String unit) {
    return unit.equals("1") || (unit.startsWith("{") && unit.indexOf('}') == unit.length() - 1)
        ? ""
        : unit;
  }
}
