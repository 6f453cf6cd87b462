package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Map;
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
  public @Nullable Value forward(UnaryOperator<String> cells) {
    Term term = terms.get(cells.apply(claim.column()));
    return term == null ? null : new Value(term, columns());
  }

  @Override
  public @Nullable Map<String, String> back(UnaryOperator<String> row) {
    String text = row.apply(shownIn());
    String found = null;
    for (Map.Entry<String, Term> choice : terms.entrySet()) {
      Term term = choice.getValue();
      if (term.text().equals(text)
          && term.further().entrySet().stream()
              .allMatch(cell -> cell.getValue().equals(row.apply(cell.getKey())))) {
        return Map.of(claim.column(), choice.getKey());
      }
      found =
          found == null && !text.isEmpty() && term.text().equalsIgnoreCase(text)
              ? choice.getKey()
              : found;
    }
    return found != null ? Map.of(claim.column(), found) : text.isEmpty() ? Map.of() : null;
  }
}
