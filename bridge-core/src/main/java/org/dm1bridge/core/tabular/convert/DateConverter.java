package org.dm1bridge.core.tabular.convert;

import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.InstantType;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/** ISO 8601 dates and site times, of any precision. */
final class DateConverter implements Converter {
  private static final int DATE_LENGTH = 10;

  private final ElementType type;
  private final boolean birth;

  /**
   * With {@code birth}, de-identification treats the date as a birth date and cuts it to its month.
   */
  DateConverter(ElementType type, boolean birth) {
    ConverterRegistry.require(type, "a date, dateTime or instant", BaseDateTimeType.class);
    this.type = type;
    this.birth = birth;
  }

  @Override
  public Base write(String text, Context context) throws InvalidValueException {
    DateTimeType time = Times.parse(text, context.zone());
    if (time == null) {
      throw new InvalidValueException(
          "invalid-date", "This is not a real date. Write it as YYYY-MM-DD.");
    }
    boolean timed = text.length() > DATE_LENGTH;
    BaseDateTimeType element = time;
    if (type.is(DateType.class)) {
      if (timed) {
        throw new InvalidValueException("invalid-date", "This field takes a date without a time.");
      }
      element = new DateType(text);
    } else if (type.is(InstantType.class)) {
      if (!timed) {
        throw new InvalidValueException(
            "invalid-date", "This field needs a time as well as a date.");
      }
      element = new InstantType(time.getValueAsString());
      element.setExtension(time.getExtension());
    }
    if (birth) {
      context.record().birthDates().add(element);
    }
    return element;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return element instanceof BaseDateTimeType time
        ? Text.of(Times.siteTime(time, context.zone()), time)
        : null;
  }

  /** A second spelling could give away a date that de-identification has cut. */
  @Override
  public boolean keepsSpelling() {
    return false;
  }
}
