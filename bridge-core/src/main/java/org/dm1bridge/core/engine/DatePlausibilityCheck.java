package org.dm1bridge.core.engine;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Objects;
import org.dm1bridge.core.internal.model.FarDates;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.r4.model.AdverseEvent;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Warns of dates that a source allows but that cannot be right. They are carried as they are. */
final class DatePlausibilityCheck {
  private static final int MONTHS_OF_PREGNANCY = 10;
  private static final Finding FUTURE =
      Finding.warning(
          "date-in-future", "This date has not come yet. It was carried as it is; check it.");
  private static final Finding BEFORE_BIRTH =
      Finding.warning(
          "date-before-birth",
          "This date is long before the subject's birth. It was carried as it is; check both.");

  private final String tomorrow;

  /** Tomorrow in UTC is today somewhere. */
  DatePlausibilityCheck(Instant now) {
    tomorrow = LocalDate.ofInstant(now, ZoneOffset.UTC).plusDays(1).toString();
  }

  void apply(SubjectRecord record) {
    Patient patient = record.patient();
    String born = Objects.toString(patient.getBirthDateElement().getValueAsString(), "");
    String earliest = "";
    if (born.length() >= "0000-00".length() && !Times.isBefore(tomorrow, born)) {
      YearMonth month =
          YearMonth.of(Integer.parseInt(born, 0, 4, 10), Integer.parseInt(born, 5, 7, 10));
      earliest = month.minusMonths(MONTHS_OF_PREGNANCY).toString();
    }
    check(patient.getBirthDateElement(), patient, "", record);
    for (Resource resource : record.resources()) {
      Type occurrence = occurrence(resource);
      check(occurrence, resource, earliest, record);
      if (!(resource instanceof Observation
          || resource instanceof QuestionnaireResponse
          || resource instanceof Consent
          || resource instanceof Patient)) {
        Elements.children(resource).stream()
            .filter(child -> !child.equals(occurrence))
            .forEach(child -> checkFarOff(child, resource, record));
      }
    }
  }

  /** Even what may be planned is not planned for the year 9999. */
  private static void checkFarOff(Base element, Resource resource, SubjectRecord record) {
    Elements.walk(
        element,
        BaseDateTimeType.class,
        date -> {
          if (FarDates.isFarOff(date.getValueAsString())) {
            record.report(FUTURE.quoting(date.getValueAsString()), resource, date);
          }
        });
  }

  /** When something has happened. What may be planned, such as a visit, has no such date. */
  private static @Nullable Type occurrence(Resource resource) {
    if (resource instanceof Observation observation) {
      return observation.getEffective();
    }
    if (resource instanceof Condition condition) {
      return condition.getOnset();
    }
    if (resource instanceof Patient patient) {
      return patient.getDeceased();
    }
    if (resource instanceof Consent consent) {
      return consent.getDateTimeElement();
    }
    return resource instanceof AdverseEvent event ? event.getDateElement() : null;
  }

  private void check(
      @Nullable Type element, Resource resource, String earliest, SubjectRecord record) {
    if (element instanceof Period period) {
      check(period.getStartElement(), resource, earliest, record);
      check(period.getEndElement(), resource, earliest, record);
    } else if (element instanceof BaseDateTimeType date && date.hasValue()) {
      String text = date.getValueAsString();
      Finding doubt =
          Times.isBefore(tomorrow, text)
              ? FUTURE
              : Times.isBefore(text, earliest) ? BEFORE_BIRTH : null;
      if (doubt != null) {
        record.report(doubt.quoting(text), resource, date);
      }
    }
  }
}
