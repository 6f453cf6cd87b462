package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.jspecify.annotations.Nullable;

/** A result whose comparator, as in {@code <5}, has a field of its own. */
record SignedSource(TextSource number, ChoiceSource sign) implements VariableSource {
  private static final Map<String, String> SIGNS =
      Map.of("<", "<", "<=", "<=", "≤", "<=", ">", ">", ">=", ">=", "≥", ">=", "=", "");

  /** Whether every choice that says something is a comparator. */
  static boolean isSign(ChoiceSource choice) {
    return choice.claim().is("ORRES")
        && !choice.terms().isEmpty()
        && choice.terms().values().stream().allMatch(term -> SIGNS.containsKey(term.text()));
  }

  /** Whether a field offers comparators, and perhaps a choice for none. */
  static boolean offersSigns(FormField field) {
    long signs =
        field.choices().values().stream()
            .filter(label -> !SIGNS.getOrDefault(label, "").isEmpty())
            .count();
    return signs > 0 && field.choices().size() <= signs + 2;
  }

  @Override
  public Claim claim() {
    return number.claim();
  }

  @Override
  public List<String> columns() {
    return List.of(claim().column(), sign.claim().column());
  }

  @Override
  public @Nullable Value forward(UnaryOperator<String> cells) throws InvalidValueException {
    Value value = number.forward(cells);
    Value chosen = sign.forward(cells);
    if (value == null || chosen == null || SdtmDecimals.comparatorLength(value.term().text()) > 0) {
      return value;
    }
    return new Value(Term.of(SIGNS.get(chosen.term().text()) + value.term().text()), columns());
  }

  @Override
  public Map<String, String> back(UnaryOperator<String> row) {
    String result = row.apply(claim().name());
    int length = SdtmDecimals.comparatorLength(result);
    for (Map.Entry<String, Term> choice : sign.terms().entrySet()) {
      if (length > 0 && result.substring(0, length).equals(SIGNS.get(choice.getValue().text()))) {
        return Map.of(
            sign.claim().column(), choice.getKey(), claim().column(), result.substring(length));
      }
    }
    return number.back(row);
  }
}
