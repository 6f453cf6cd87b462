package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.tabular.convert.DoseFrequency;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Dosage;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Timing;
import org.hl7.fhir.r4.model.Timing.TimingRepeatComponent;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * A dosage's timing in words, where it says more than a frequency can. Of several dosages it gives
 * each with its dose, so that the cell holds the whole course.
 */
final class ScheduleConverter implements SdtmConverter.Reading {
  private final ResultText results;
  private final CodeList events;
  private final DoseFrequency.Reader frequencies;

  ScheduleConverter(Arguments row, ResultText results) {
    this.results = results;
    events = row.list();
    frequencies = new DoseFrequency.Reader(row.terminology());
  }

  /** The dose of each of the resource's dosages, with a question mark where one has none. */
  static String doses(ResultText results, Context context) {
    List<String> doses =
        DoseFrequency.dosagesOf(context.resource()).stream()
            .map(
                dosage ->
                    dosage.getDoseAndRate().stream()
                        .filter(Dosage.DosageDoseAndRateComponent::hasDose)
                        .map(amount -> results.dose(amount.getDose(), context.zone()))
                        .findFirst()
                        .orElse(""))
            .toList();
    return doses.stream().allMatch(String::isEmpty)
        ? ""
        : doses.stream().map(dose -> dose.isEmpty() ? "?" : dose).collect(Collectors.joining("; "));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof Dosage dosage)) {
      return null;
    }
    List<Dosage> all = DoseFrequency.dosagesOf(context.resource());
    if (all.size() < 2) {
      return dosage.hasTiming() && saysMore(dosage.getTiming())
          ? Text.of(inWords(dosage.getTiming(), context.zone()), dosage.getTiming())
          : null;
    }
    List<String> steps = new ArrayList<>();
    for (Dosage step : all) {
      add(steps, "", inWords(step, context.zone()));
    }
    return Text.of(String.join("; ", steps), dosage);
  }

  private boolean saysMore(Timing timing) {
    if (!timing.hasRepeat()) {
      return timing.getEvent().size() > 1;
    }
    TimingRepeatComponent repeat = timing.getRepeat();
    DoseFrequency frequency = frequencies.of(repeat);
    boolean once = frequency != null && frequency.unit() == null;
    return timing.getEvent().size() > 1
        || repeat.hasWhen()
        || repeat.hasTimeOfDay()
        || repeat.hasDayOfWeek()
        || repeat.hasDuration()
        || (repeat.hasBounds() && !repeat.hasBoundsPeriod())
        || (!once && (repeat.hasCount() || repeat.hasCountMax()))
        || (frequency == null && (repeat.hasFrequency() || repeat.hasFrequencyMax()));
  }

  private String inWords(Dosage dosage, ZoneId site) {
    List<String> words = new ArrayList<>();
    for (Dosage.DosageDoseAndRateComponent amount : dosage.getDoseAndRate()) {
      add(words, "", text(amount.getDose(), site));
      add(words, "AT A RATE OF ", text(amount.getRate(), site));
    }
    add(words, "", dosage.hasRoute() ? text(dosage.getRoute(), site) : "");
    add(words, "", dosage.hasTiming() ? inWords(dosage.getTiming(), site) : "");
    if (dosage.getAsNeeded() instanceof CodeableConcept reason) {
      words.add("AS NEEDED");
      add(words, "FOR ", text(reason, site));
    } else if (dosage.getAsNeeded() instanceof BooleanType flag
        && Boolean.TRUE.equals(flag.getValue())) {
      words.add("AS NEEDED");
    }
    add(words, "AT MOST ", text(dosage.getMaxDosePerAdministration(), site));
    add(words, "AT MOST ", text(dosage.getMaxDosePerPeriod(), site));
    add(words, "IN A LIFETIME AT MOST ", text(dosage.getMaxDosePerLifetime(), site));
    String sequence = text(dosage.getSequenceElement(), site);
    return (sequence.isEmpty() || words.isEmpty() ? "" : "(" + sequence + ") ")
        + String.join(" ", words);
  }

  private String inWords(Timing timing, ZoneId site) {
    List<String> words = new ArrayList<>();
    add(words, "", timing.hasCode() ? text(timing.getCode(), site) : "");
    if (timing.hasRepeat()) {
      addRepeat(words, timing.getRepeat(), site);
    }
    add(words, "ON ", joined(timing.getEvent(), site));
    return String.join(" ", words);
  }

  private void addRepeat(List<String> words, TimingRepeatComponent repeat, ZoneId site) {
    String times = span(repeat.getFrequencyElement(), repeat.getFrequencyMaxElement(), site);
    String period = span(repeat.getPeriodElement(), repeat.getPeriodMaxElement(), site);
    if (period.isEmpty() || repeat.getPeriodUnit() == null) {
      add(words, "", times.isEmpty() ? "" : times + " TIMES");
    } else if (times.isEmpty()) {
      words.add(
          RepetitionConverter.inWords("", period, repeat.getPeriodUnit()).replace(" PER", "EVERY"));
    } else {
      words.add(RepetitionConverter.inWords(times, period, repeat.getPeriodUnit()));
    }
    add(words, "ON ", joined(repeat.getDayOfWeek(), site).toUpperCase(Locale.ROOT));
    add(
        words,
        "AT ",
        repeat.getTimeOfDay().stream()
            .map(time -> text(time, site))
            .map(
                time ->
                    time.matches("..:..:00") ? StringUtils.substringBeforeLast(time, ":") : time)
            .collect(Collectors.joining(", ")));
    add(
        words,
        "",
        repeat.getWhen().stream()
            .map(event -> text(event, site))
            .map(this::labelOf)
            .collect(Collectors.joining(", ")));
    add(words, "OFFSET IN MINUTES ", text(repeat.getOffsetElement(), site));
    String lasts = span(repeat.getDurationElement(), repeat.getDurationMaxElement(), site);
    add(
        words,
        "EACH OVER ",
        lasts.isEmpty() ? "" : (lasts + " " + text(repeat.getDurationUnitElement(), site)).strip());
    add(words, "DOSES IN ALL: ", span(repeat.getCountElement(), repeat.getCountMaxElement(), site));
    if (repeat.getBounds() instanceof Period bounds) {
      add(words, "FROM ", text(bounds.getStartElement(), site));
      add(words, "UNTIL ", text(bounds.getEndElement(), site));
    } else {
      add(words, "FOR ", text(repeat.getBounds(), site));
    }
  }

  private String labelOf(String event) {
    CodeList.Choice listed = events.withValue(event);
    return listed == null ? event : listed.label();
  }

  private String span(Type least, Type most, ZoneId site) {
    String from = text(least, site);
    String to = text(most, site);
    return to.isEmpty() ? from : from.isEmpty() ? "UP TO " + to : from + "-" + to;
  }

  private String joined(List<? extends PrimitiveType<?>> values, ZoneId site) {
    return values.stream()
        .map(value -> text(value, site))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(", "));
  }

  private String text(@Nullable Base value, ZoneId site) {
    return value == null || value.isEmpty() ? "" : Objects.toString(results.dose(value, site), "");
  }

  private static void add(List<String> words, String lead, String text) {
    if (!text.isEmpty()) {
      words.add(lead + text);
    }
  }
}
