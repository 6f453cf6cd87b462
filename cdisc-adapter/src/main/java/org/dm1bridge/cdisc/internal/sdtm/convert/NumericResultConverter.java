package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A result that is a number: a Quantity, perhaps with a comparator, or else an integer. Any other
 * text is left to the next row.
 */
final class NumericResultConverter implements SdtmConverter {
  private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,8}");

  private final ResultText results;
  private final boolean whole;

  NumericResultConverter(ResultText results, boolean whole) {
    this.results = results;
    this.whole = whole;
  }

  @Override
  public @Nullable Base write(String text, Context context) {
    if (whole) {
      return WHOLE.matcher(text).matches() ? new IntegerType(text) : null;
    }
    BigDecimal number = SdtmDecimals.magnitude(text);
    if (number == null) {
      return null;
    }
    String comparator = text.substring(0, SdtmDecimals.comparatorLength(text));
    return new Quantity()
        .setValueElement(new DecimalType(number.toPlainString()))
        .setComparator(Quantity.QuantityComparator.fromCode(comparator));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return results.read(element, context);
  }
}
