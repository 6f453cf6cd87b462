package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.MappingTable;

/**
 * One resource of a REDCap form's table, with the rows that write it. They stay uncompiled, since
 * only the REDCap adapter can compile them.
 */
record FormSlot(String type, List<TableRow> rows) {
  static List<FormSlot> all(MappingFiles files) {
    List<FormSlot> slots = new ArrayList<>();
    for (String file : files.list("redcap")) {
      List<TableRow> table =
          !file.endsWith(".csv")
              ? List.of()
              : MappingTable.rowsOf(file, files).stream().filter(FormSlot::writes).toList();
      table.stream()
          .flatMap(FormSlot::names)
          .filter(name -> !name.isEmpty() && !name.endsWith("*"))
          .distinct()
          .forEach(
              name ->
                  slots.add(
                      new FormSlot(
                          name.split(":", 2)[0],
                          table.stream().filter(row -> serves(row, name)).toList())));
    }
    return slots;
  }

  private static boolean writes(TableRow row) {
    String direction = row.get("direction");
    return !direction.equals("from-fhir")
        && (!direction.equals("default") || fieldOf(row).isEmpty());
  }

  private static Stream<String> names(TableRow row) {
    return Stream.of(row.get("resource").split("\\s+", -1));
  }

  private static boolean serves(TableRow row, String slot) {
    return names(row)
        .anyMatch(
            name ->
                name.endsWith("*")
                    ? (slot + ":").startsWith(name.replace("*", ""))
                    : name.equals(slot));
  }

  /** A row's field, or "" for a constant. */
  static String fieldOf(TableRow row) {
    return row.get("column").toLowerCase(Locale.ROOT);
  }

  List<TableRow> at(String path) {
    return rows.stream().filter(row -> row.get("path").equals(path)).toList();
  }

  boolean givesCode(String field) {
    return at("code").stream().anyMatch(row -> fieldOf(row).equals(field));
  }

  /** The fields that hold an Observation's result, and so imply its constants. */
  List<String> results() {
    return rows.stream()
        .filter(
            row ->
                type.equals("Observation")
                    && row.get("path").matches("(component\\..*\\)\\.)?value\\..*|\\$this"))
        .filter(
            row ->
                !Crosswalk.isUnit(row)
                    && !row.get("path").endsWith(".comparator")
                    && !row.get("path").contains("extension("))
        .map(FormSlot::fieldOf)
        .filter(field -> !field.isEmpty())
        .distinct()
        .toList();
  }
}
