package org.dm1bridge.core.tabular.convert;

import java.math.BigDecimal;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Age;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;

/** An age in years. FHIR's Age must be above zero, so 0 is "under one year". */
final class YearsConverter implements Converter {
  private static final String YEARS = "a";

  YearsConverter(ElementType type) {
    ConverterRegistry.require(type, "an Age", Age.class);
  }

  @Override
  public Base write(String text, Context context) throws InvalidValueException {
    BigDecimal years = NumberConverter.parse(text);
    if (years.signum() < 0) {
      throw new InvalidValueException("invalid-number", "An age cannot be negative.");
    }
    Quantity age = new Age().setUnit("years").setSystem(Fhir.UCUM).setCode(YEARS);
    return years.signum() == 0
        ? age.setValue(BigDecimal.ONE).setComparator(Quantity.QuantityComparator.LESS_THAN)
        : age.setValue(years);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof Age age) || age.getValue() == null || !YEARS.equals(age.getCode())) {
      return null;
    }
    if (age.getComparator() == null) {
      return Text.of(age.getValue().toPlainString(), age);
    }
    boolean infant =
        age.getComparator() == Quantity.QuantityComparator.LESS_THAN
            && age.getValue().compareTo(BigDecimal.ONE) == 0;
    return infant ? Text.of("0", age) : null;
  }
}
