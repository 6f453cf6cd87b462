package org.dm1bridge.core.tabular.convert;

import java.util.List;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Dosage;
import org.hl7.fhir.r4.model.Period;
import org.jspecify.annotations.Nullable;

/**
 * Reads the start or end of a course of several dosages. Of the dates of their bounds, only the
 * earliest start or the latest end gives a text. A course with an open step has no end.
 */
final class CourseDateConverter implements Converter {
  private final DateConverter dates;
  private final boolean end;

  CourseDateConverter(Arguments row, boolean end) {
    dates = new DateConverter(row.type(), false);
    this.end = end;
  }

  @Override
  public @Nullable Base write(String text, Context context) {
    return null;
  }

  @Override
  public boolean canWrite() {
    return false;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    Text own = dates.read(element, context);
    if (own == null) {
      return null;
    }
    List<Dosage> dosages = DoseFrequency.dosagesOf(context.resource());
    for (int i = 0; i < dosages.size(); i++) {
      DateTimeType bound = boundOf(dosages.get(i));
      Text other = bound == null ? null : dates.read(bound, context);
      int order = other == null ? 0 : other.text().compareTo(own.text());
      if (other == null ? end || i == 0 : end ? order > 0 : order < 0) {
        return null;
      }
    }
    return own;
  }

  private @Nullable DateTimeType boundOf(Dosage dosage) {
    if (!dosage.hasTiming()
        || !dosage.getTiming().hasRepeat()
        || !(dosage.getTiming().getRepeat().getBounds() instanceof Period period)) {
      return null;
    }
    DateTimeType bound = end ? period.getEndElement() : period.getStartElement();
    return bound.hasValue() ? bound : null;
  }
}
