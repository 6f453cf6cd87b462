package org.dm1bridge.redcap.internal.fromhub;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.TargetCell;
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
    Map<String, List<String>> unitColumns = new HashMap<>(2);
    for (MappingRule rule : slot.rules()) {
      if (rule.path() != null && rule.convert().equals("unit")) {
        unitColumns
            .computeIfAbsent(rule.path() + ".value", path -> new ArrayList<>())
            .add(rule.column());
      }
    }
    if (unitColumns.isEmpty()) {
      return;
    }
    List<Quantity> quantities = new ArrayList<>();
    Elements.walk(resource, Quantity.class, quantities::add);
    for (Map<String, TargetCell> row : rows) {
      for (TargetCell cell : List.copyOf(row.values())) {
        List<String> columns = unitColumns.get(cell.path());
        for (Quantity quantity : quantities) {
          if (columns != null
              && isFrom(cell, quantity.getValueElement())
              && saysLess(row, quantity, columns)) {
            row.values()
                .removeIf(
                    other ->
                        isFrom(other, quantity.getValueElement())
                            || isFrom(other, quantity.getCodeElement())
                            || isFrom(other, quantity.getUnitElement()));
            record.report(NO_UNIT.in(columns.get(columns.size() - 1)), resource, quantity);
          }
        }
      }
    }
  }

  /** A choice that implies a unit, as a vital sign does, says it too. */
  private static boolean saysLess(
      Map<String, TargetCell> row, Quantity quantity, List<String> unitColumns) {
    String unit = Objects.toString(quantity.getUnit(), Objects.toString(quantity.getCode(), "1"));
    return (!unit.equals("1") && unitColumns.stream().noneMatch(row::containsKey))
        || (quantity.getComparator() != null
            && row.values().stream()
                .noneMatch(cell -> isFrom(cell, quantity.getComparatorElement())));
  }

  @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
  private static boolean isFrom(TargetCell cell, Base element) {
    return cell.source() == element;
  }
}
