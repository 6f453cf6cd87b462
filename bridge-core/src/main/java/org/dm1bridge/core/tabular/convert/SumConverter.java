package org.dm1bridge.core.tabular.convert;

import java.math.BigDecimal;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.jspecify.annotations.Nullable;

/**
 * A score: the sum of the columns that the row's value names. If any is blank there is no score.
 */
final class SumConverter implements Converter {
  private final NumberConverter number;

  SumConverter(ElementType type) {
    number = new NumberConverter(type);
  }

  @Override
  public @Nullable Base write(String columns, Context context) throws InvalidValueException {
    BigDecimal sum = BigDecimal.ZERO;
    for (String column : columns.split("\\s+", -1)) {
      String cell = context.cells().apply(column);
      if (cell.isEmpty()) {
        return null;
      }
      sum = sum.add(NumberConverter.parse(cell));
    }
    return number.write(sum.toPlainString(), context);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return number.read(element, context);
  }

  @Override
  public boolean keepsSpelling() {
    return false;
  }
}
