package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.TextFolding;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationReferenceRangeComponent;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Range;
import org.jspecify.annotations.Nullable;

/**
 * Chooses, among a result's reference ranges, the normal one for the subject's sex and age on that
 * day. It only reads, since a large subject's Observations share their elements.
 */
final class NormalRangeChooser {
  /** UCUM's units of age. */
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "a", ChronoUnit.YEARS,
          "mo", ChronoUnit.MONTHS,
          "wk", ChronoUnit.WEEKS,
          "d", ChronoUnit.DAYS);

  /** Whether a range is for this subject. Of several criteria, the lowest counts. */
  private enum Fit {
    NO,
    PERHAPS,
    YES;

    Fit and(Fit other) {
      return compareTo(other) < 0 ? this : other;
    }
  }

  /** The first and last day that a partial date may be. */
  private record Days(LocalDate first, LocalDate last) {
    static @Nullable Days of(String date) {
      if (date.isEmpty()) {
        return null;
      }
      LocalDate first = LocalDate.parse((date + "-01-01").substring(0, 10));
      ChronoUnit unit =
          date.length() == 4
              ? ChronoUnit.YEARS
              : date.length() == 7 ? ChronoUnit.MONTHS : ChronoUnit.DAYS;
      return new Days(first, first.plus(1, unit).minusDays(1));
    }
  }

  private final CodeList meanings;
  private final CodeList sexes;
  private final ResultText results;

  NormalRangeChooser(Terminology terminology, ResultText results) {
    meanings = terminology.list("range-meaning");
    sexes = terminology.list("stated-sex");
    this.results = results;
  }

  /** The range that applies to a value of the observation, or null if none does or several may. */
  @Nullable ObservationReferenceRangeComponent choose(
      List<ObservationReferenceRangeComponent> ranges,
      @Nullable Base value,
      Observation observation,
      Patient patient,
      ZoneId site) {
    List<ObservationReferenceRangeComponent> certain = new ArrayList<>(2);
    boolean doubt = false;
    for (ObservationReferenceRangeComponent range : ranges) {
      Fit fit = ofType(range).and(ofPopulation(range, patient));
      fit = range.hasAge() ? fit.and(ofAge(range.getAge(), observation, patient, site)) : fit;
      // A laboratory that gives one range has chosen it.
      if (fit == Fit.YES || (fit == Fit.PERHAPS && ranges.size() == 1)) {
        certain.add(range);
      } else {
        doubt |= fit == Fit.PERHAPS;
      }
    }
    if (certain.size() <= 1) {
      // What is marked as normal for everyone holds whatever else is listed.
      return certain.isEmpty() || (doubt && !certain.get(0).hasType()) ? null : certain.get(0);
    }
    Comparator<ObservationReferenceRangeComponent> better =
        Comparator.comparingInt(NormalRangeChooser::criteria)
            .thenComparing(range -> range.hasType())
            .thenComparing(range -> range.hasLow() || range.hasHigh())
            .thenComparing(range -> isInUnitOf(value, range));
    certain.sort(better.reversed());
    ObservationReferenceRangeComponent best = certain.get(0);
    boolean tie =
        certain.stream()
            .anyMatch(
                other ->
                    better.compare(best, other) == 0
                        && !limits(best, site).equals(limits(other, site)));
    return tie || (doubt && !best.hasType()) ? null : best;
  }

  /** A range's limits with their unit, or else its text. */
  String limits(ObservationReferenceRangeComponent range, ZoneId site) {
    Range limits = new Range();
    limits.setLow(range.hasLow() ? range.getLow().copy() : null);
    limits.setHigh(range.hasHigh() ? range.getHigh().copy() : null);
    String text = results.withUnit(limits, site);
    return text.isEmpty() ? Objects.toString(range.getText(), "") : text;
  }

  private static int criteria(ObservationReferenceRangeComponent range) {
    return (range.hasAge() ? 1 : 0) + (range.hasAppliesTo() ? range.getAppliesTo().size() : 0);
  }

  private boolean isInUnitOf(@Nullable Base value, ObservationReferenceRangeComponent range) {
    Quantity limit = range.hasLow() ? range.getLow() : range.hasHigh() ? range.getHigh() : null;
    return limit != null
        && value instanceof Quantity result
        && results.unit(result).equals(results.unit(limit));
  }

  private Fit ofType(ObservationReferenceRangeComponent range) {
    if (!range.hasType()) {
      return Fit.YES;
    }
    String meaning = valueIn(meanings, range.getType());
    return meaning == null ? Fit.NO : meaning.equals("normal") ? Fit.YES : Fit.PERHAPS;
  }

  private Fit ofPopulation(ObservationReferenceRangeComponent range, Patient patient) {
    Fit fit = Fit.YES;
    for (CodeableConcept population :
        range.hasAppliesTo() ? range.getAppliesTo() : List.<CodeableConcept>of()) {
      String wanted = valueIn(sexes, population);
      String sex = Fhir.text(patient, Fhir.SEX);
      sex = sex == null && patient.getGender() != null ? patient.getGender().toCode() : sex;
      boolean known = wanted != null && ("female".equals(sex) || "male".equals(sex));
      fit = fit.and(!known ? Fit.PERHAPS : Objects.equals(wanted, sex) ? Fit.YES : Fit.NO);
    }
    return fit;
  }

  /** A list's value for a concept's code, or else for its words. */
  private static @Nullable String valueIn(CodeList list, CodeableConcept concept) {
    CodeList.Choice choice = list.matching(concept);
    if (choice == null) {
      choice = list.withCode(null, TextFolding.fold(CodeableConcepts.label(concept)).strip());
    }
    return choice == null ? null : choice.value();
  }

  /** Ages count in completed units, so "up to 17 years" lasts until the 18th birthday. */
  private static Fit ofAge(Range ages, Observation observation, Patient patient, ZoneId site) {
    Days born =
        patient.hasBirthDate()
            ? Days.of(Times.siteDate(patient.getBirthDateElement(), site))
            : null;
    Days seen = Days.of(dayOf(observation, site));
    if (born == null || seen == null) {
      return Fit.PERHAPS;
    }
    Fit low = ages.hasLow() ? within(ages.getLow(), 1, born, seen) : Fit.YES;
    return low.and(ages.hasHigh() ? within(ages.getHigh(), -1, born, seen) : Fit.YES);
  }

  /** {@code side} is 1 for a lower limit, and -1 for an upper one. */
  private static Fit within(Quantity limit, int side, Days born, Days seen) {
    ChronoUnit unit = unitOf(limit);
    BigDecimal bound = limit.getValue();
    if (unit == null || bound == null) {
      return bound == null || (side > 0 && bound.signum() == 0) ? Fit.YES : Fit.PERHAPS;
    }
    long least = Math.max(0, unit.between(born.last(), seen.first()));
    long most = unit.between(born.first(), seen.last());
    boolean youngest = BigDecimal.valueOf(least).compareTo(bound) * side >= 0;
    boolean oldest = BigDecimal.valueOf(most).compareTo(bound) * side >= 0;
    return youngest != oldest ? Fit.PERHAPS : youngest ? Fit.YES : Fit.NO;
  }

  /** A unit by its code, or spelt out as "year" or "years". */
  private static @Nullable ChronoUnit unitOf(Quantity age) {
    String name =
        TextFolding.fold(Objects.toString(age.getCode(), Objects.toString(age.getUnit(), "")));
    for (ChronoUnit unit : UNITS.values()) {
      if (unit.name().equalsIgnoreCase(name) || unit.name().equalsIgnoreCase(name + "s")) {
        return unit;
      }
    }
    return UNITS.get(name);
  }

  private static String dayOf(Observation observation, ZoneId site) {
    Base time =
        observation.getEffective() instanceof Period period && period.hasStart()
            ? period.getStartElement()
            : observation.getEffective();
    String day = time instanceof BaseDateTimeType known ? Times.siteDate(known, site) : "";
    return day.isEmpty() && observation.hasIssued()
        ? Times.siteDate(observation.getIssuedElement(), site)
        : day;
  }
}
