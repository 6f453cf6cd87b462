package org.dm1bridge.core.tabular.convert;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Dosage;
import org.hl7.fhir.r4.model.MedicationDispense;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.hl7.fhir.r4.model.MedicationStatement;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Timing.TimingRepeatComponent;
import org.hl7.fhir.r4.model.Timing.UnitsOfTime;
import org.jspecify.annotations.Nullable;

/**
 * How often a drug is taken.
 *
 * @param times a number or a range, as in "1-3"
 * @param period the same, or "" for a single dose
 * @param unit of the period, or null for a single dose
 * @param days the weekdays that it is limited to, where the rest does not say as much
 */
public record DoseFrequency(
    String times, String period, @Nullable UnitsOfTime unit, List<String> days) {
  /** The code of a single dose. */
  public static final String ONCE = "once";

  private static final int DAYS_IN_WEEK = 7;
  private static final int HOURS_IN_DAY = 24;

  /** How code lists spell it: {@link #ONCE}, or times/period/unit. Some weekdays have no code. */
  public String code() {
    return unit == null ? ONCE : days.isEmpty() ? times + "/" + period + "/" + unit.toCode() : "";
  }

  /** A resource's dosages. A type that has no list of them has none. */
  public static List<Dosage> dosagesOf(Resource resource) {
    if (resource instanceof MedicationStatement statement) {
      return statement.getDosage();
    }
    if (resource instanceof MedicationRequest request) {
      return request.getDosageInstruction();
    }
    return resource instanceof MedicationDispense dispense
        ? dispense.getDosageInstruction()
        : List.of();
  }

  /** Works out frequencies. Thread-safe. */
  public static final class Reader {
    private final CodeList partsOfDay;

    public Reader(Terminology terminology) {
      partsOfDay = terminology.list("parts-of-day");
    }

    /** The frequency of the whole course that a repeat is a part of, or null if it has no one. */
    public @Nullable DoseFrequency ofCourse(TimingRepeatComponent repeat, Resource resource) {
      List<Dosage> dosages = dosagesOf(resource);
      if (dosages.size() < 2) {
        return of(repeat);
      }
      if (!dosages.stream().allMatch(one -> one.hasTiming() && one.getTiming().hasRepeat())) {
        return null;
      }
      List<TimingRepeatComponent> repeats =
          dosages.stream().map(one -> one.getTiming().getRepeat()).toList();
      DoseFrequency first = of(repeats.get(0));
      if (first == null || first.unit == null) {
        return null;
      }
      if (areSteps(dosages, repeats)) {
        return repeats.stream().allMatch(step -> first.equals(of(step))) ? first : null;
      }
      // Dosages with different sequence numbers follow one another, so they do not add up.
      if (dosages.stream().map(one -> one.getSequenceElement().getValue()).distinct().count() > 1) {
        return null;
      }
      List<TimingRepeatComponent> taken =
          dosages.stream()
              .filter(one -> !isZero(one))
              .map(one -> one.getTiming().getRepeat())
              .toList();
      return taken.isEmpty() || sumOfDay(repeats, first) == null ? null : sumOfDay(taken, first);
    }

    /** Whether nothing is taken, as at noon in the scheme 1-0-1. */
    private static boolean isZero(Dosage dosage) {
      return dosage.hasDoseAndRate()
          && dosage.getDoseAndRate().stream()
              .allMatch(
                  amount ->
                      amount.getDose() instanceof Quantity dose
                          && dose.getComparator() == null
                          && dose.getValue() != null
                          && dose.getValue().signum() == 0);
    }

    /** Whether each dosage is a step of its own, which begins when another has ended. */
    private static boolean areSteps(List<Dosage> dosages, List<TimingRepeatComponent> repeats) {
      for (int i = 1; i < repeats.size(); i++) {
        TimingRepeatComponent before = repeats.get(i - 1);
        TimingRepeatComponent after = repeats.get(i);
        boolean follows;
        if (before.hasBoundsPeriod() && after.hasBoundsPeriod()) {
          String end = before.getBoundsPeriod().getEndElement().getValueAsString();
          String start = after.getBoundsPeriod().getStartElement().getValueAsString();
          follows = end != null && start != null && end.compareTo(start) <= 0;
        } else {
          follows =
              (before.hasBounds() || before.hasCount())
                  && !Objects.equals(
                      dosages.get(i - 1).getSequenceElement().getValue(),
                      dosages.get(i).getSequenceElement().getValue());
        }
        if (!follows) {
          return false;
        }
      }
      return true;
    }

    /** Dosages that run side by side, each at its own time of day, add up. */
    private @Nullable DoseFrequency sumOfDay(
        List<TimingRepeatComponent> repeats, DoseFrequency first) {
      TimingRepeatComponent lead = repeats.get(0);
      Set<String> all = new HashSet<>();
      for (TimingRepeatComponent repeat : repeats) {
        List<String> own = timesOfDay(repeat);
        if (own == null
            || !daily(own.size(), first.days).equals(of(repeat))
            || !own.stream().allMatch(all::add)
            || repeat.hasTimeOfDay() != lead.hasTimeOfDay()
            || !Base.compareDeep(repeat.getBounds(), lead.getBounds(), true)) {
          return null;
        }
      }
      return daily(all.size(), first.days);
    }

    /** The frequency of one repeat, or null if it states none or contradicts itself. */
    public @Nullable DoseFrequency of(TimingRepeatComponent repeat) {
      // A frequency that is masked is not the default of once.
      if (Elements.children(repeat).stream()
          .anyMatch(part -> part.isPrimitive() && Fhir.isAbsent(part))) {
        return null;
      }
      List<String> slots = timesOfDay(repeat);
      String stated =
          repeat.hasFrequency() || repeat.hasFrequencyMax()
              ? (repeat.hasFrequency() ? repeat.getFrequencyElement().getValueAsString() : "1")
                  + (repeat.hasFrequencyMax()
                      ? "-" + repeat.getFrequencyMaxElement().getValueAsString()
                      : "")
              : "";
      boolean several = slots == null || slots.size() > 1;
      if ("1".equals(repeat.getCountElement().getValueAsString()) && !repeat.hasCountMax()) {
        return new DoseFrequency("1", "", null, List.of());
      }
      List<String> days = texts(repeat.getDayOfWeek().stream());
      boolean hasPeriod = repeat.getPeriod() != null && repeat.getPeriodUnit() != null;
      if (!hasPeriod
          && (repeat.getPeriod() != null
              || slots == null
              || (slots.isEmpty() && (days.isEmpty() || !stated.isEmpty())))) {
        return null;
      }
      UnitsOfTime unit = hasPeriod ? repeat.getPeriodUnit() : UnitsOfTime.D;
      String period =
          !hasPeriod
              ? "1"
              : plain(repeat.getPeriod())
                  + (repeat.getPeriodMax() == null ? "" : "-" + plain(repeat.getPeriodMax()));
      String times = stated;
      if (unit == UnitsOfTime.D && period.equals("1")) {
        String counted = slots == null ? "" : Integer.toString(Math.max(1, slots.size()));
        times = stated.isEmpty() ? counted : stated;
        // "Once a day, morning and evening" may mean either of them, or both.
        boolean doubtful =
            slots == null
                ? times.equals("1") && repeat.getWhen().size() > 1
                : several && !times.equals(counted);
        if (times.isEmpty() || doubtful) {
          return null;
        }
      } else if (several && !fillsDay(slots, stated, period, unit)) {
        return null;
      } else if (stated.isEmpty()) {
        times = Integer.toString(unit == UnitsOfTime.WK ? Math.max(1, days.size()) : 1);
      }
      // Once a day on three days of the week is not QD.
      boolean restricted =
          unit == UnitsOfTime.WK
              ? !times.equals(Integer.toString(days.size()))
              : days.size() < DAYS_IN_WEEK;
      return new DoseFrequency(times, period, unit, restricted ? days : List.of());
    }

    /** Whether a dose every so many hours gives these times, as one every 8 hours gives three. */
    private static boolean fillsDay(
        @Nullable List<String> slots, String times, String period, UnitsOfTime unit) {
      return slots != null
          && unit == UnitsOfTime.H
          && (times.isEmpty() || times.equals("1"))
          && HOURS_IN_DAY % slots.size() == 0
          && period.equals(Integer.toString(HOURS_IN_DAY / slots.size()));
    }

    /** Its times or parts of the day, or null if they cannot be counted, as "with meals" cannot. */
    private @Nullable List<String> timesOfDay(TimingRepeatComponent repeat) {
      if (repeat.hasTimeOfDay()) {
        return texts(repeat.getTimeOfDay().stream());
      }
      List<String> events = texts(repeat.getWhen().stream());
      List<String> parts = new ArrayList<>();
      for (String event : events) {
        CodeList.Choice listed = partsOfDay.withValue(event);
        if (listed != null && parts.contains(listed.code())) {
          // "In the morning, with breakfast" may be one dose or two.
          return null;
        } else if (listed != null) {
          parts.add(listed.code());
        }
      }
      return parts.isEmpty() && !events.isEmpty() ? null : parts;
    }

    private static List<String> texts(Stream<? extends PrimitiveType<?>> values) {
      return values
          .map(value -> value.getValueAsString())
          .filter(Objects::nonNull)
          .distinct()
          .toList();
    }

    private static DoseFrequency daily(int times, List<String> days) {
      return new DoseFrequency(Integer.toString(times), "1", UnitsOfTime.D, days);
    }

    private static String plain(BigDecimal number) {
      return number.stripTrailingZeros().toPlainString();
    }
  }
}
