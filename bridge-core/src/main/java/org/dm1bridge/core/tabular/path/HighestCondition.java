package org.dm1bridge.core.tabular.path;

import java.math.BigDecimal;
import java.util.List;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * {@code path.isHighestOf(peers, least)}: an Observation's number is sure to be the highest among
 * the subject's Observations of its day that meet a condition, as the longer of two alleles is. Of
 * equal numbers, the first counts.
 *
 * @param least what the number must reach if it has no peer, since one may be missing
 */
record HighestCondition(ElementPath path, ElementCondition peers, int least)
    implements ElementCondition {
  private static final int DATE_LENGTH = 10;

  /** A number, and whether it is only a bound of the true one. */
  private record Amount(BigDecimal number, boolean orMore, boolean orLess) {}

  @Override
  public boolean test(Base element, PathScope scope) {
    Amount own = amountOf(element, scope);
    if (own == null || !(element instanceof Observation observation)) {
      return false;
    }
    boolean alone = true;
    boolean earlier = true;
    for (Resource resource : scope.record().resources()) {
      if (resource.equals(observation)) {
        earlier = false;
      } else if (resource instanceof Observation peer
          && dayOf(peer).equals(dayOf(observation))
          && peers.test(peer, scope)) {
        alone = false;
        if (!beats(own, amountOf(peer, scope), earlier)) {
          return false;
        }
      }
    }
    return !alone || (!own.orLess && own.number.compareTo(BigDecimal.valueOf(least)) >= 0);
  }

  private static boolean beats(Amount own, @Nullable Amount other, boolean otherIsEarlier) {
    if (other == null || other.orMore || own.orLess) {
      return false;
    }
    int order = own.number.compareTo(other.number);
    return order > 0 || (order == 0 && (own.orMore || other.orLess || !otherIsEarlier));
  }

  private @Nullable Amount amountOf(Base element, PathScope scope) {
    List<Base> found = path.select(element, scope);
    Base value = found.size() == 1 ? found.get(0) : null;
    if (value instanceof Quantity quantity && quantity.getValue() != null) {
      String sign = quantity.getComparator() == null ? "" : quantity.getComparator().toCode();
      return new Amount(quantity.getValue(), sign.startsWith(">"), sign.startsWith("<"));
    }
    return value instanceof IntegerType whole && whole.getValue() != null
        ? new Amount(BigDecimal.valueOf(whole.getValue()), false, false)
        : null;
  }

  private static String dayOf(Observation observation) {
    String time =
        observation.getEffective() instanceof DateTimeType when ? when.getValueAsString() : null;
    return time == null ? "" : time.substring(0, Math.min(DATE_LENGTH, time.length()));
  }
}
