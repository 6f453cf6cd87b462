package org.dm1bridge.core.tabular.path;

import java.util.List;
import org.hl7.fhir.r4.model.Base;

/** {@code items.agreeOn(part)}: all the items have the same there, or all have nothing. */
record AgreementCondition(ElementPath items, ElementPath part) implements ElementCondition {
  @Override
  public boolean test(Base element, PathScope scope) {
    List<Base> all = items.select(element, scope);
    for (int i = 1; i < all.size(); i++) {
      if (!Base.compareDeep(part.select(all.get(0), scope), part.select(all.get(i), scope), true)) {
        return false;
      }
    }
    return true;
  }
}
