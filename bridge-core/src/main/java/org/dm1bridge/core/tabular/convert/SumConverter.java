package org.dm1bridge.core.tabular.convert;

import java.math.BigDecimal;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.jspecify.annotations.Nullable;

/**
 * A score: the sum of the columns that the row's value names. If any is blank there is no score.
 */
final class SumConverter extends NumberConverter {
  SumConverter(ElementType type) {
    super(type);
  }

  @Override
  public @Nullable Base write(String columns, Context context) throws InvalidValueException {
    BigDecimal sum = BigDecimal.ZERO;
    for (String column : columns.split("\\s+", -1)) {
      String cell = context.cells().apply(column);
      if (cell.isEmpty()) {
        return null;
      }
      sum = sum.add(parse(cell));
    }
    return super.write(sum.toPlainString(), context);
  }

  @Override
  public boolean keepsSpelling() {
    return false;
  }
}
