package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * A choice with a text field for "other, specify". The text is the value when that choice is made.
 *
 * @param otherCode the cell of the choice's column that says "other"
 */
record OtherSource(ChoiceSource choice, String otherCode, TextSource text)
    implements VariableSource {
  @Override
  public Claim claim() {
    return choice.claim();
  }

  @Override
  public List<String> columns() {
    return List.of(claim().column(), text.claim().column());
  }

  @Override
  public boolean isChosen(Value value) {
    return !value.columns().contains(text.claim().column());
  }

  @Override
  public @Nullable Value forward(UnaryOperator<String> cells) throws InvalidValueException {
    String chosen = cells.apply(claim().column());
    boolean other = chosen.equals(otherCode);
    boolean none = chosen.isEmpty() || !claim().box().isEmpty();
    Value typed;
    try {
      typed = other || none ? text.forward(cells) : null;
    } catch (InvalidValueException notInClosedList) {
      return choice.forward(cells);
    }
    if (typed == null) {
      return choice.forward(cells);
    }
    return other
        ? new Value(typed.term(), List.of(text.claim().column(), claim().column()))
        : typed;
  }

  @Override
  public Map<String, String> back(UnaryOperator<String> row) {
    Map<String, String> listed = choice.back(row);
    if (listed != null) {
      return listed;
    }
    Map<String, String> cells = new HashMap<>(text.back(row));
    cells.put(claim().column(), otherCode);
    return cells;
  }
}
