package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.Observation.ObservationReferenceRangeComponent;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * The part that its codes column names of the one reference range that applies. With none-chosen it
 * is all the ranges in words, if none does.
 */
final class NormalRangeConverter implements SdtmConverter.Reading {
  private static final String NONE_CHOSEN = "none-chosen";
  private static final List<String> PARTS =
      List.of("low", "high", "low-unit", "high-unit", "text", NONE_CHOSEN);

  private final String part;
  private final NormalRangeChooser chooser;
  private final ResultText results;

  NormalRangeConverter(Arguments row, ResultText results) {
    part = row.codes();
    if (!PARTS.contains(part)) {
      throw TableMistakes.unknown(part, "a part of a reference range", PARTS);
    }
    chooser = new NormalRangeChooser(row.terminology(), results);
    this.results = results;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof ObservationReferenceRangeComponent range)
        || !(context.resource() instanceof Observation observation)) {
      return null;
    }
    List<ObservationReferenceRangeComponent> ranges =
        observation.hasReferenceRange() ? observation.getReferenceRange() : List.of();
    Base value = observation.getValue();
    if (!ranges.contains(range) && observation.hasComponent()) {
      for (ObservationComponentComponent component : observation.getComponent()) {
        if (component.hasReferenceRange() && component.getReferenceRange().contains(range)) {
          ranges = component.getReferenceRange();
          value = component.getValue();
        }
      }
    }
    ZoneId site = context.zone();
    ObservationReferenceRangeComponent chosen =
        chooser.choose(ranges, value, observation, context.record().patient(), site);
    if (part.equals(NONE_CHOSEN)) {
      return chosen != null
          ? null
          : Text.of(
              ranges.stream().map(one -> inWords(one, site)).collect(Collectors.joining("; ")),
              range);
    }
    return range.equals(chosen) ? partOf(range, site) : null;
  }

  private @Nullable Text partOf(ObservationReferenceRangeComponent range, ZoneId site) {
    if (part.equals("text")) {
      return range.hasLow() || range.hasHigh() || range.getText() == null
          ? null
          : Text.of(range.getText(), range.getTextElement());
    }
    boolean low = part.startsWith("low");
    if (low ? !range.hasLow() : !range.hasHigh()) {
      return null;
    }
    Quantity limit = low ? range.getLow() : range.getHigh();
    return Text.of(part.endsWith("unit") ? results.unit(limit) : results.value(limit, site), limit);
  }

  /** Such as "Female, 18-120 YEARS: 35-105 U/L". */
  private String inWords(ObservationReferenceRangeComponent range, ZoneId site) {
    List<String> criteria = new ArrayList<>();
    if (range.hasType()) {
      criteria.add(CodeableConcepts.label(range.getType()));
    }
    if (range.hasAppliesTo()) {
      range.getAppliesTo().forEach(population -> criteria.add(CodeableConcepts.label(population)));
    }
    if (range.hasAge()) {
      criteria.add(results.withUnit(range.getAge().copy(), site));
    }
    return (criteria.isEmpty() ? "" : String.join(", ", criteria) + ": ")
        + chooser.limits(range, site);
  }
}
