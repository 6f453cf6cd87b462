package org.dm1bridge.core.internal.consent;

import java.util.List;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Resource;

/**
 * One of a provision's class, code, data and dataPeriod. Its entries are alternatives.
 *
 * @param surely the resources that it names beyond doubt, which a permit covers
 * @param possibly the resources that it may name, which a denial covers
 * @param evaluable whether any entry can be evaluated
 * @param unclear whether any entry cannot, so that a denial takes it to name everything
 * @param wholeSubject whether it names the Patient, without whom nothing can leave
 */
record DataLimit(
    Predicate<Resource> surely,
    Predicate<Resource> possibly,
    boolean evaluable,
    boolean unclear,
    boolean wholeSubject) {
  static final DataLimit UNCLEAR =
      new DataLimit(resource -> false, resource -> false, false, true, false);

  static DataLimit of(Predicate<Resource> surely, Predicate<Resource> possibly) {
    return new DataLimit(surely, surely.or(possibly), true, false, false);
  }

  static DataLimit anyOf(List<DataLimit> entries) {
    return new DataLimit(
        resource -> entries.stream().anyMatch(entry -> entry.surely.test(resource)),
        resource -> entries.stream().anyMatch(entry -> entry.possibly.test(resource)),
        entries.stream().anyMatch(DataLimit::evaluable),
        entries.stream().anyMatch(DataLimit::unclear),
        entries.stream().anyMatch(DataLimit::wholeSubject));
  }

  DataLimit ofWholeSubject(boolean whole) {
    return new DataLimit(surely, possibly, evaluable, unclear, whole);
  }
}
