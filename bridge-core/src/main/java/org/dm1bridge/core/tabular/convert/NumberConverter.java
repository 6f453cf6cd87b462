package org.dm1bridge.core.tabular.convert;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.PositiveIntType;
import org.hl7.fhir.r4.model.UnsignedIntType;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/** A decimal with all its digits, or a whole number. */
class NumberConverter implements Converter {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,60}(\\.\\d{0,60})?|\\.\\d{1,60})([eE][+-]?\\d{1,2})?");

  private final ElementType type;

  NumberConverter(ElementType type) {
    String wanted = "a decimal or integer, such as value.ofType(Quantity).value";
    ConverterRegistry.require(type, wanted, DecimalType.class, IntegerType.class);
    this.type = type;
  }

  static BigDecimal parse(String text) throws InvalidValueException {
    if (!NUMBER.matcher(text).matches()) {
      throw new InvalidValueException(
          "invalid-number", "This is not a number. Write digits, with a point for decimals.");
    }
    return new BigDecimal(text);
  }

  @Override
  public @Nullable Base write(String text, Context context) throws InvalidValueException {
    BigDecimal number = parse(text);
    if (type.is(DecimalType.class)) {
      return new DecimalType(number.toPlainString());
    }
    int least =
        type.is(PositiveIntType.class) ? 1 : type.is(UnsignedIntType.class) ? 0 : Integer.MIN_VALUE;
    Base whole =
        number.compareTo(BigDecimal.valueOf(least)) < 0
            ? null
            : type.parse(number.stripTrailingZeros().toPlainString());
    if (whole == null) {
      throw new InvalidValueException(
          "invalid-number", "This is not a whole number in the range that the field allows.");
    }
    return whole;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (element instanceof DecimalType decimal) {
      return decimal.getValue() == null
          ? null
          : Text.of(decimal.getValue().toPlainString(), decimal);
    }
    return element instanceof IntegerType whole ? Text.of(whole.getValueAsString(), whole) : null;
  }
}
