package org.dm1bridge.cdisc.internal.dataset;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dm1bridge.core.tabular.store.Rows;

/**
 * An SDTM or CDASH table.
 *
 * @param name in upper case, such as {@code LB}, {@code SUPPAE} or, for a split domain, {@code
 *     QSPH}
 * @param observationClass as SDTMIG spells it, such as {@code Findings}, or "" if it is not known
 * @param keys the variables that identify a row; those that the dataset lacks are ignored
 * @param file what findings call the file that it was read from, or "" for one that is being made
 */
public record Dataset(
    String name,
    String label,
    String observationClass,
    String structure,
    List<String> keys,
    List<Column> columns,
    Rows rows,
    String file) {

  public Dataset {
    keys = List.copyOf(keys);
    columns = List.copyOf(columns);
  }

  /** A dataset of which only what a data file tells is known. */
  public static Dataset read(
      String file, String name, String label, List<Column> columns, Rows rows) {
    return new Dataset(
        name.toUpperCase(Locale.ROOT), label, "", "", List.of(), columns, rows, file);
  }

  /** Whether it holds supplemental qualifiers. */
  public boolean isSupplemental() {
    return name.startsWith("SUPP") || name.startsWith("SQAP");
  }

  /** The dataset that a supplemental one qualifies. */
  public String parent() {
    return name.substring(name.startsWith("SQ") ? 2 : 4);
  }

  /** The domain that the name stands for: QS for the split dataset QSPH, and APMH for itself. */
  public String domain() {
    return domainOf(name);
  }

  /** The domain that a dataset's name stands for. */
  public static String domainOf(String name) {
    if (name.startsWith("SUPP")
        || name.startsWith("SQAP")
        || name.length() <= 2
        || name.length() > 6
        || name.startsWith("REL")) {
      return name;
    }
    return name.substring(0, name.startsWith("AP") ? Math.min(4, name.length()) : 2);
  }

  /** What {@code --} stands for in its variables' names: MH in APMH. */
  public String prefix() {
    String domain = domain();
    return domain.length() == 4 && domain.startsWith("AP") ? domain.substring(2) : domain;
  }

  public List<String> columnNames() {
    return columns.stream().map(Column::name).toList();
  }

  /** The position of a variable, in whose name {@code --} stands for the prefix, or -1. */
  public int indexOf(String variable) {
    String wanted = variable.startsWith("--") ? prefix() + variable.substring(2) : variable;
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).name().equals(wanted)) {
        return i;
      }
    }
    return -1;
  }

  /** The position of each variable, by name. */
  public Map<String, Integer> positions() {
    Map<String, Integer> positions = new HashMap<>();
    columns.forEach(column -> positions.put(column.name(), positions.size()));
    return positions;
  }

  public boolean has(String variable) {
    return indexOf(variable) >= 0;
  }

  /** This dataset with other content. */
  public Dataset with(List<Column> newColumns, Rows newRows) {
    return new Dataset(name, label, observationClass, structure, keys, newColumns, newRows, file);
  }

  public Dataset withKeys(List<String> newKeys) {
    return new Dataset(name, label, observationClass, structure, newKeys, columns, rows, file);
  }

  /** This dataset as the content of a file. */
  public Dataset inFile(String fileName) {
    return new Dataset(name, label, observationClass, structure, keys, columns, rows, fileName);
  }

  /** This dataset with only the columns at these positions. */
  public Dataset select(int[] positions) {
    List<Column> kept = Arrays.stream(positions).mapToObj(columns::get).toList();
    return with(
        kept, visitor -> rows.forEach((row, line) -> visitor.row(select(row, positions), line)));
  }

  private static String[] select(String[] row, int[] positions) {
    String[] kept = new String[positions.length];
    Arrays.setAll(kept, i -> positions[i] < 0 ? "" : row[positions[i]]);
    return kept;
  }

  /** The general observation class that its topic variable shows, or "". */
  public String classByVariables() {
    if (has("--TESTCD")) {
      return has("--OBJ") ? "Findings About" : "Findings";
    }
    return has("--TERM") ? "Events" : has("--TRT") ? "Interventions" : "";
  }

  /** This dataset under another name and label. */
  public Dataset named(String newName, String newLabel) {
    return new Dataset(newName, newLabel, observationClass, structure, keys, columns, rows, file);
  }

  /** This dataset with these columns, found by name. One that it lacks is empty. */
  public Dataset arranged(List<Column> newColumns) {
    int[] positions = newColumns.stream().mapToInt(column -> indexOf(column.name())).toArray();
    return with(
        newColumns,
        visitor -> rows.forEach((row, line) -> visitor.row(select(row, positions), line)));
  }
}
