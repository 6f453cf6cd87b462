package org.dm1bridge.redcap;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FormTables;

/**
 * A REDCap field that a mapping table describes.
 *
 * @param elements the FHIR elements that its table ties it to, as in {@code Patient.birthDate}
 */
public record MappedField(String form, String name, String label, List<String> elements) {
  /** The fields of all tables, in the dictionary's order. */
  public static List<MappedField> all(Terminology terminology) {
    FormTables tables = new FormTables(terminology);
    List<MappedField> all = new ArrayList<>();
    for (String form : tables.forms()) {
      for (Field field : tables.fields(form)) {
        all.add(
            new MappedField(
                form,
                field.name(),
                field.plainLabel(),
                elements(field.name(), tables.table(form))));
      }
    }
    return all;
  }

  private static List<String> elements(String field, MappingTable table) {
    return table.slots().stream()
        .flatMap(
            slot ->
                slot.rules().stream()
                    .filter(rule -> rule.column().equals(field) && rule.path() != null)
                    .map(rule -> slot.type() + "." + rule.path()))
        .filter(element -> !element.matches("\\w+\\.%.*"))
        .map(element -> element.replace(".$this", ""))
        .distinct()
        .toList();
  }
}
