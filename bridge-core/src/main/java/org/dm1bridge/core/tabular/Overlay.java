package org.dm1bridge.core.tabular;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * The built-in rows of a table, and the rows of a study's file of the same name. A study's row
 * replaces every built-in row that has the same key.
 */
public record Overlay(List<TableRow> builtIn, List<TableRow> own) {
  public static Overlay of(MappingFiles files, String file) {
    return new Overlay(files.builtInRows(file), files.ownRows(file));
  }

  /** The built-in rows that are not replaced, and then the study's. */
  public List<TableRow> rows(Function<TableRow, String> key) {
    return Stream.concat(notReplaced(key), own.stream()).toList();
  }

  /** The study's rows, and then the built-in ones that are not replaced. */
  public List<TableRow> ownRowsFirst(Function<TableRow, String> key) {
    return Stream.concat(own.stream(), notReplaced(key)).toList();
  }

  private Stream<TableRow> notReplaced(Function<TableRow, String> key) {
    Set<String> replaced = own.stream().map(key).collect(Collectors.toSet());
    return builtIn.stream().filter(row -> !replaced.contains(key.apply(row)));
  }
}
