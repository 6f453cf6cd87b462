package org.dm1bridge.core.tabular;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;

/**
 * Finds and compiles the mapping tables of REDCap forms. It is in the engine because a target
 * annotates its own documents from these tables, with or without the REDCap adapter.
 */
public final class FormMappings {
  /** The columns in which a table describes a field. */
  public static final List<String> FIELD_HEADERS =
      List.of("label", "type", "choices", "required", "branching", "min", "max", "identifier");

  private static final MappingTable.Dialect DIALECT =
      new MappingTable.Dialect(
          ConverterRegistry.standard(),
          Stream.concat(FIELD_HEADERS.stream(), Stream.of("formerly", "optional")).toList(),
          name -> name.toLowerCase(Locale.ROOT));

  private FormMappings() {}

  /** The forms that have a table, by name. */
  public static List<String> forms(MappingFiles files) {
    return files.tables("redcap").stream().map(MappingTable::nameOf).toList();
  }

  public static String fileOf(String form) {
    return "redcap/" + form + ".csv";
  }

  /** Compiles a form's table, as {@link MappingTable#load} does. */
  public static MappingTable compile(String form, Terminology terminology) {
    return MappingTable.load(fileOf(form), terminology, DIALECT);
  }

  /** A form's slots without the rows that have a mistake, for a run that does not use the form. */
  public static List<ResourceSlot> validSlots(String form, Terminology terminology) {
    List<TableRow> rows = MappingTable.rowsOf(fileOf(form), terminology.files());
    return new TableCompiler(rows, terminology, DIALECT).slots(new TableMistakes());
  }

  /**
   * The fields of a form that only steer its other rows, such as the one that chooses a code
   * system. A study's row that merely describes a field does not make it one.
   */
  public static Set<String> selectors(String form, MappingFiles files) {
    String file = fileOf(form);
    Set<String> selectors = new HashSet<>();
    Set<String> tied = new HashSet<>();
    List<TableRow> builtIn = files.builtInRows(file);
    for (TableRow row : MappingTable.rowsOf(file, files)) {
      String column = row.get("column").toLowerCase(Locale.ROOT);
      if (!row.get("path").isEmpty() || row.get("resource").equals("QuestionnaireResponse")) {
        tied.add(column);
      } else if (!row.get("value").isEmpty() || builtIn.contains(row)) {
        selectors.add(column);
      }
    }
    selectors.removeAll(tied);
    selectors.remove("");
    return selectors;
  }
}
