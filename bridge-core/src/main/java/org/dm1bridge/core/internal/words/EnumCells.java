package org.dm1bridge.core.internal.words;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;

/** Reads a table's cell that names a constant, as {@code side-topic} names SIDE_TOPIC. */
public final class EnumCells {
  private EnumCells() {}

  /** The constant that a cell spells exactly. Otherwise the problem is told, with a suggestion. */
  public static <E extends Enum<E>> E exactly(
      TableRow row, String column, E[] values, String problem) {
    List<String> known = Arrays.stream(values).map(EnumCells::spelling).toList();
    int index = known.indexOf(row.get(column));
    if (index < 0) {
      throw row.mistake(column, problem + Names.didYouMean(row.get(column), known));
    }
    return values[index];
  }

  /** The constant that a word of a cell names in any case. Otherwise all of them are listed. */
  public static <E extends Enum<E>> E choose(TableRow row, String column, String word, E[] values) {
    String what = values[0].getDeclaringClass().getSimpleName().toLowerCase(Locale.ROOT);
    return TableMistakes.inCell(
        row, column, () -> Names.choose(what, word, List.of(values), EnumCells::spelling));
  }

  private static String spelling(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
