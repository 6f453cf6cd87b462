package org.dm1bridge.cdisc.internal.cdash;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.store.Rows;

/** The table that ties CDASH variables to SDTM ones. One that it does not list keeps its name. */
public final class CdashVariables {
  private static final String FILE = "cdisc/cdash/variables.csv";

  private final Map<String, TableRow> rows = new HashMap<>();

  public CdashVariables(MappingFiles files) {
    files.rows(FILE).forEach(row -> rows.putIfAbsent(row.get("sdtm"), row));
    rows.values().forEach(CdashVariables::kind);
  }

  /** How a variable is collected, in a dataset whose variables have this prefix. */
  public CdashField field(String prefix, Column column) {
    String name = column.name();
    TableRow row =
        rows.getOrDefault(
            name,
            name.startsWith(prefix) ? rows.get("--" + name.substring(prefix.length())) : null);
    if (row == null) {
      return new CdashField(column, List.of(name), CdashField.Kind.COPY, column.label(), false);
    }
    List<String> names =
        row.get("cdash").isEmpty()
            ? List.of(name)
            : List.of(row.get("cdash").replace("--", prefix).split(" +", -1));
    return new CdashField(
        column,
        names,
        kind(row),
        row.get("question").isEmpty() ? column.label() : row.get("question"),
        false);
  }

  /** Whether CDASH output holds a variable of an SDTM dataset. */
  public boolean collects(String dataset, String variable) {
    Dataset named = Dataset.read("", dataset, "", List.of(), Rows.NONE);
    // RELREC, POOLDEF and the like are no domains, so they have no form.
    return (named.isSupplemental() || dataset.length() <= "APMH".length())
        && (named.isSupplemental()
            || field(named.prefix(), Column.of(variable, "", Column.Type.TEXT)).kind()
                != CdashField.Kind.OMIT);
  }

  private static CdashField.Kind kind(TableRow row) {
    String convert =
        row.get("convert").isEmpty() ? "COPY" : row.get("convert").toUpperCase(Locale.ROOT);
    List<String> known = Stream.of(CdashField.Kind.values()).map(CdashField.Kind::name).toList();
    if (!known.contains(convert)) {
      throw row.mistake(
          "convert", "there is no such converter." + Names.didYouMean(convert, known));
    }
    if (convert.equals("DATE") && row.get("cdash").split(" +", -1).length != 2) {
      throw row.mistake("cdash", "a date needs two names, that of the date and that of the time.");
    }
    return CdashField.Kind.valueOf(convert);
  }
}
