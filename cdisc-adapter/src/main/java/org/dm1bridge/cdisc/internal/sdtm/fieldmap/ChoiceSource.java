package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A field with choices, or one box of a checkbox, whose choices are 1 and 0.
 *
 * @param terms by code, for the choices that say something for the variable
 */
record ChoiceSource(Claim claim, Map<String, Term> terms) implements VariableSource {
  @Override
  public List<String> columns() {
    return List.of(claim.column());
  }

  @Override
  public boolean isChosen(Value value) {
    return true;
  }

  @Override
  public @Nullable Value forward(UnaryOperator<String> cells) {
    Term term = terms.get(cells.apply(claim.column()));
    return term == null ? null : new Value(term, columns());
  }

  /** Of several choices with one term, none is guessed. */
  @Override
  public @Nullable Map<String, String> back(UnaryOperator<String> row) {
    String text = row.apply(shownIn());
    List<String> codes = codesWhere(term -> term.isIn(row, shownIn()));
    if (codes.isEmpty() && !text.isEmpty()) {
      codes = codesWhere(term -> term.text().equalsIgnoreCase(text));
    }
    return codes.size() == 1
        ? Map.of(claim.column(), codes.get(0))
        : text.isEmpty() ? Map.of() : null;
  }

  private List<String> codesWhere(Predicate<Term> test) {
    return List.copyOf(Maps.filterValues(terms, test::test).keySet());
  }
}
