package org.dm1bridge.core.internal.coverage;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Dosage;
import org.hl7.fhir.r4.model.Timing;
import org.hl7.fhir.r4.model.Timing.TimingRepeatComponent;
import org.jspecify.annotations.Nullable;

/** Knows the cells that speak for more of a dosage than the element that they came from. */
final class DosingCoverage {
  private final Predicate<Base> isTaken;
  private final Predicate<Base> isAnyTaken;
  private @Nullable Timing timing;

  DosingCoverage(Predicate<Base> isTaken, Predicate<Base> isAnyTaken) {
    this.isTaken = isTaken;
    this.isAnyTaken = isAnyTaken;
  }

  /** Whether a cell says what this child of an element says. Ask for parents before children. */
  @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
  boolean covers(Base parent, Object child) {
    if (child instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof Dosage first) {
      // A schedule that is read from the first dosage spells them all.
      return isTaken.test(first);
    }
    if (parent instanceof Timing whole) {
      timing = whole;
      return isTaken.test(whole)
          || (whole.hasCode() && child == whole.getCode() && hasFrequency(whole));
    }
    if (!(parent instanceof TimingRepeatComponent repeat)
        || timing == null
        || !hasFrequency(timing)) {
      return false;
    }
    return Stream.of(
                repeat.getFrequencyElement(),
                repeat.getFrequencyMaxElement(),
                repeat.getPeriodElement(),
                repeat.getPeriodMaxElement())
            .anyMatch(part -> part == child)
        || (child == repeat.getCountElement()
            && isTaken.test(repeat)
            && Integer.valueOf(1).equals(repeat.getCountElement().getValue()));
  }

  /** A timing's code and its repeat are two spellings of one frequency. */
  private boolean hasFrequency(Timing of) {
    return (of.hasRepeat() && isTaken.test(of.getRepeat()))
        || (of.hasCode() && isAnyTaken.test(of.getCode()));
  }
}
