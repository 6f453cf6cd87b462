package org.dm1bridge.core.internal.consent;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.Purpose;

/**
 * Which of our purposes a provision bears on.
 *
 * @param permitted those that it permits, if it is a permit
 * @param denied those that it denies, if it is a denial
 * @param unclear whether it names a purpose that no table knows
 */
record PurposeScope(Set<Purpose> permitted, Set<Purpose> denied, boolean unclear) {
  private static final Set<Purpose> ALL = Set.of(Purpose.values());

  static final PurposeScope NONE = new PurposeScope(Set.of(), Set.of(), false);
  static final PurposeScope UNKNOWN = new PurposeScope(Set.of(), ALL, true);

  /** Also the scope of a provision that names no purpose. */
  static final PurposeScope CORE = of(Set.of(Purpose.CORE), Set.of(Purpose.CORE));

  /** Who denies the core purpose denies all. */
  static PurposeScope of(Set<Purpose> permitted, Set<Purpose> denied) {
    return new PurposeScope(permitted, denied.contains(Purpose.CORE) ? ALL : denied, false);
  }

  PurposeScope and(PurposeScope other) {
    return isEmpty()
        ? other
        : new PurposeScope(
            union(permitted, other.permitted),
            union(denied, other.denied),
            unclear || other.unclear);
  }

  boolean isEmpty() {
    return permitted.isEmpty() && denied.isEmpty();
  }

  private static Set<Purpose> union(Set<Purpose> one, Set<Purpose> other) {
    return Stream.concat(one.stream(), other.stream()).collect(Collectors.toUnmodifiableSet());
  }
}
