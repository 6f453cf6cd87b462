package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.Map;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;

/** A length of time as an ISO 8601 duration: 7 d is P7D. */
final class DurationConverter implements SdtmConverter.Reading {
  private static final Map<String, String> FORMS =
      Map.of(
          "a", "P#Y", "mo", "P#M", "wk", "P#W", "d", "P#D", "h", "PT#H", "min", "PT#M", "s",
          "PT#S");

  private final UnitTable units;

  DurationConverter(UnitTable units) {
    this.units = units;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof Quantity time)
        || time.getValue() == null
        || time.getValue().signum() <= 0
        || time.hasComparator()) {
      return null;
    }
    UnitTable.Unit unit = units.find(time.getCode() != null ? time.getCode() : time.getUnit());
    String form = unit == null ? null : FORMS.get(unit.ucum());
    return form == null
        ? null
        : Text.of(form.replace("#", SdtmDecimals.plain(time.getValue())), time);
  }
}
