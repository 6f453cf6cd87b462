package org.dm1bridge.redcap.internal.fromhub;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;

/** Keeps a number out of a form whose unit field cannot say its unit. */
final class BareNumbers {
  private static final Finding NO_UNIT =
      Finding.warning(
          "unit-not-in-form",
          "The form cannot say this number's unit or comparator, so the number is left blank. Add the unit to the field's choices and code list, or convert the value.");

  private BareNumbers() {}

  /** Takes such numbers, and their units, out of the rows that a resource gave. */
  static void remove(
      List<Map<String, TargetCell>> rows,
      ResourceSlot slot,
      Resource resource,
      SubjectRecord record) {
    for (MappingRule rule : slot.rules()) {
      if (rule.path() == null || !rule.convert().equals("unit")) {
        continue;
      }
      for (Base found : rule.path().select(resource, new PathScope(record, null))) {
        if (found instanceof Quantity quantity) {
          rows.forEach(row -> remove(row, quantity, rule.column(), resource, record));
        }
      }
    }
  }

  private static void remove(
      Map<String, TargetCell> row,
      Quantity quantity,
      String unitColumn,
      Resource resource,
      SubjectRecord record) {
    String unit = Objects.toString(quantity.getUnit(), Objects.toString(quantity.getCode(), "1"));
    boolean saysLess =
        (!row.containsKey(unitColumn) && !unit.equals("1"))
            || (quantity.hasComparator()
                && row.values().stream()
                    .noneMatch(cell -> isFrom(cell, quantity.getComparatorElement())));
    if (saysLess && row.values().removeIf(cell -> isFrom(cell, quantity.getValueElement()))) {
      row.remove(unitColumn);
      record.report(NO_UNIT.in(unitColumn), resource, quantity);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
  private static boolean isFrom(TargetCell cell, Base element) {
    return cell.source() == element;
  }
}
