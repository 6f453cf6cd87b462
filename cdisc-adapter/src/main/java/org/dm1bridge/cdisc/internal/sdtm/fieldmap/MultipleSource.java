package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A checkbox for a variable that has one value in a row. As SDTMIG does for race, several ticks
 * give MULTIPLE, and a numbered qualifier for each.
 *
 * @param terms by the export column of each box that has one
 */
record MultipleSource(Claim claim, Map<String, String> terms) implements VariableSource {
  private static final String MULTIPLE = "MULTIPLE";
  private static final int LONGEST_NAME = 8;

  @Override
  public List<String> columns() {
    return List.copyOf(terms.keySet());
  }

  @Override
  public boolean isChosen(Value value) {
    return true;
  }

  @Override
  public @Nullable Value forward(UnaryOperator<String> cells) {
    List<String> ticked =
        terms.keySet().stream().filter(box -> cells.apply(box).equals("1")).toList();
    List<String> values = ticked.stream().map(terms::get).distinct().toList();
    if (values.size() < 2) {
      return values.isEmpty() ? null : new Value(Term.of(values.get(0)), ticked);
    }
    Map<String, String> each = new LinkedHashMap<>();
    values.forEach(value -> each.put(qualifier(each.size() + 1), value));
    return new Value(new Term(MULTIPLE, each), ticked);
  }

  private String qualifier(int number) {
    return StringUtils.left(claim.name(), LONGEST_NAME - Integer.toString(number).length())
        + number;
  }

  @Override
  public @Nullable Map<String, String> back(UnaryOperator<String> row) {
    String text = row.apply(claim.name());
    Set<String> values = new HashSet<>();
    for (int i = 1; i <= terms.size(); i++) {
      values.add(text.equals(MULTIPLE) ? row.apply(qualifier(i)) : text);
    }
    values.remove("");
    Map<String, String> cells = new HashMap<>();
    terms.forEach(
        (box, term) -> {
          if (values.remove(term)) {
            cells.put(box, "1");
          }
        });
    return values.isEmpty() ? cells : null;
  }
}
