package org.dm1bridge.cdisc.internal.sdtm.convert;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.terminology.Cue;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A Quantity's unit in CDISC's spelling. Its codes column names the column of the number, without
 * which no unit is written.
 */
final class CdiscUnitConverter implements SdtmConverter {
  private final UnitTable units;
  private final ResultText results;
  private final String numberColumn;
  private final Cue remarks;

  CdiscUnitConverter(UnitTable units, ResultText results, String numberColumn, Cue remarks) {
    this.remarks = remarks;
    this.units = units;
    this.results = results;
    this.numberColumn = numberColumn;
  }

  @Override
  public @Nullable Base write(String text, Context context) {
    if (SdtmDecimals.magnitude(context.cells().apply(numberColumn)) == null) {
      return null;
    }
    UnitTable.Unit unit = units.find(text);
    Quantity quantity = new Quantity().setUnit(text);
    return unit == null ? quantity : quantity.setSystem(Fhir.UCUM).setCode(unit.ucum());
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return element instanceof Quantity quantity
        ? Text.of(
            unitOf(quantity, context),
            isNotBlank(quantity.getCode()) ? quantity.getCodeElement() : quantity.getUnitElement())
        : null;
  }

  /** A result has no unit where the words only say what kind of number it is, such as a score. */
  private String unitOf(Quantity quantity, Context context) {
    String unit = results.unit(quantity);
    if (!unit.isEmpty()) {
      return unit;
    }
    String words = results.unitOrWords(quantity);
    return context.resource() instanceof Observation
            && remarks.isIn(new CodeableConcept().setText(words))
        ? ""
        : words;
  }
}
