package org.dm1bridge.core.spi.hub;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.study.Study;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Extension;
import org.jspecify.annotations.Nullable;

/** The day from which a subject's age and study days count: SDTM's RFSTDTC. */
public final class ReferenceDate {
  private static final Set<Encounter.EncounterStatus> NEVER_HELD =
      EnumSet.of(
          Encounter.EncounterStatus.PLANNED,
          Encounter.EncounterStatus.CANCELLED,
          Encounter.EncounterStatus.ENTEREDINERROR);

  private ReferenceDate() {}

  /**
   * The study's {@code referenceDate} for this subject: by default the enrolment date, else the
   * first visit that a field map dates, else the start of the last encounter.
   *
   * @return an ISO 8601 date at the site, perhaps partial, or "" if the record has none
   */
  public static String of(SubjectRecord record, Study study) {
    String rule = Objects.requireNonNullElse(study.referenceDate(), "");
    Extension enrolment = Fhir.find(record.patient(), Fhir.ENROLMENT_DATE);
    String enrolled =
        enrolment != null && enrolment.getValue() instanceof BaseDateTimeType day
            ? Times.siteDate(day, study.timezone())
            : "";
    return switch (rule) {
      case "" -> enrolled.isEmpty() ? withoutEnrolment(record, study) : enrolled;
      case "enrolment" -> enrolled;
      case "first-encounter" ->
          days(encountersHeld(record), study).min(Comparator.naturalOrder()).orElse("");
      case "last-encounter" ->
          days(encountersHeld(record), study).max(Comparator.naturalOrder()).orElse("");
      default -> rule;
    };
  }

  /** The subject's encounters, without those that are planned, cancelled or entered in error. */
  public static Stream<Encounter> encountersHeld(SubjectRecord record) {
    return record.all(Encounter.class).stream()
        .filter(encounter -> !NEVER_HELD.contains(encounter.getStatus()));
  }

  /**
   * A registry follows its subjects from their first visit, while a hospital's record looks back.
   */
  private static String withoutEnrolment(SubjectRecord record, Study study) {
    Stream<Encounter> visits = encountersHeld(record).filter(ReferenceDate::isStudyVisit);
    return days(visits, study)
        .min(Comparator.naturalOrder())
        .or(() -> days(encountersHeld(record), study).max(Comparator.naturalOrder()))
        .orElse("");
  }

  private static boolean isStudyVisit(Encounter encounter) {
    RowOrigin origin = RowOrigin.of(encounter);
    return origin != null && origin.table().equals(RowOrigin.EVENTS);
  }

  private static Stream<String> days(Stream<Encounter> encounters, Study study) {
    return encounters
        .map(Encounter::getPeriod)
        .map(
            period ->
                period.getStartElement().hasValue()
                    ? period.getStartElement()
                    : period.getEndElement())
        .map(time -> Times.siteDate(time, study.timezone()))
        .filter(day -> !day.isEmpty());
  }

  /**
   * The whole years from a birth to a day, counted in months since a birth date has no day. Where
   * either is a year alone, it is the least age that is certain.
   *
   * @return null if either is "", or if the birth is the later
   */
  public static @Nullable Integer age(String birth, String day) {
    if (birth.isEmpty() || day.isEmpty() || Times.isBefore(day, birth)) {
      return null;
    }
    return Math.max(0, months(day, 1) - months(birth, 12)) / 12;
  }

  private static int months(String date, int unknownMonth) {
    return Integer.parseInt(date, 0, 4, 10) * 12
        + (date.length() < 7 ? unknownMonth : Integer.parseInt(date, 5, 7, 10));
  }
}
