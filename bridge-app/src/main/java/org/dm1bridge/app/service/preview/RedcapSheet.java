package org.dm1bridge.app.service.preview;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.MappingTable;
import org.jspecify.annotations.Nullable;

/** A REDCap import file. The ledger knows its cells by pseudonym, instance and field. */
final class RedcapSheet implements Sheet {
  private final InputFile file;
  private final MappingFiles mappings;

  RedcapSheet(InputFile file, MappingFiles mappings) {
    this.file = file;
    this.mappings = mappings;
  }

  @Override
  public Map<String, String> labels() {
    return Map.of();
  }

  @Override
  public String subjectColumn() throws IOException {
    return TableReader.headerOf(file).stream().findFirst().orElse("");
  }

  @Override
  public void read(Visitor visitor) throws IOException {
    try (TableReader table = TableReader.open(file)) {
      TableRow row = table.next();
      while (row != null && visitor.visit(Sheet.row(table.header(), row.cells()))) {
        row = table.next();
      }
    }
  }

  @Override
  public Predicate<TableRow> origin(Map<String, String> row, long number, String column)
      throws IOException {
    String subject = pseudonym(row.entrySet().iterator().next());
    String instance = row.getOrDefault("redcap_repeat_instance", "");
    return line ->
        line.get("variable").equals(column)
            && line.get("seq").equals(instance)
            && line.get("subject").equals(subject);
  }

  /** The record's value of a field that the tables map to the Patient's identifier, else its id. */
  private String pseudonym(Map.Entry<String, String> id) throws IOException {
    List<String> fields =
        mappings.tables("redcap").stream()
            .flatMap(name -> MappingTable.rowsOf(name, mappings).stream())
            .filter(rule -> rule.get("resource").equals("Patient"))
            .filter(rule -> rule.get("path").startsWith("identifier"))
            .map(rule -> rule.get("column"))
            .toList();
    Map<String, String> row =
        first(
            other ->
                id.getValue().equals(other.get(id.getKey())) && firstValue(other, fields) != null);
    return row == null ? id.getValue() : Objects.requireNonNull(firstValue(row, fields));
  }

  private static @Nullable String firstValue(Map<String, String> row, List<String> fields) {
    return StringUtils.firstNonEmpty(fields.stream().map(row::get).toArray(String[]::new));
  }
}
