package org.dm1bridge.core.tabular;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.tabular.path.Tokenizer;

/**
 * The when column: a condition on a row's cells, such as {@code [kind] = 'lab' and [unit] <> ''}.
 */
final class CellCondition implements Predicate<UnaryOperator<String>> {
  private final Tokenizer tokens;
  private final Set<String> columns = new LinkedHashSet<>();
  private final Predicate<UnaryOperator<String>> test;

  CellCondition(String text) {
    tokens = new Tokenizer(text);
    test = either();
    tokens.expectEnd();
  }

  @Override
  public boolean test(UnaryOperator<String> cells) {
    return test.test(cells);
  }

  /** The columns that it names. */
  Set<String> columns() {
    return columns;
  }

  private Predicate<UnaryOperator<String>> either() {
    return tokens.logical(this::term, Predicate::and, Predicate::or);
  }

  private Predicate<UnaryOperator<String>> term() {
    if (tokens.takes("(")) {
      return tokens.nested(this::either);
    }
    tokens.expect("[");
    String column = tokens.word();
    tokens.expect("]");
    columns.add(column);
    boolean differs = tokens.takes("!=") || tokens.takes("<>");
    if (!differs) {
      tokens.expect("=");
    }
    String value = tokens.value();
    return cells -> cells.apply(column).equals(value) != differs;
  }
}
