package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * The fields that give one variable of a row: mostly one, but also a date's parts, or a choice and
 * its "other".
 */
interface VariableSource {
  /**
   * A value, and the cells that it was made of.
   *
   * @param columns the one that holds most of it first
   */
  record Value(Term term, List<String> columns) {}

  /** The first of its fields, with the variable. */
  Claim claim();

  List<String> columns();

  /**
   * What the cells say, or null if nothing.
   *
   * @param cells the text of each export column, or ""
   * @throws InvalidValueException if the variable does not take it
   */
  @Nullable Value forward(UnaryOperator<String> cells) throws InvalidValueException;

  /**
   * The cells that would give a row's value, or null if the fields cannot express it.
   *
   * @param row the text of each variable, or ""
   */
  @Nullable Map<String, String> back(UnaryOperator<String> row);

  /** Whether a value was picked from a list, so that nobody typed it. */
  default boolean isChosen(Value value) {
    return false;
  }

  /** The variable that shows its value. A test's code may be the sponsor's, so its name does. */
  default String shownIn() {
    Claim claim = claim();
    return claim.isTopic() && claim.domain().isFindings()
        ? claim.domain().template().prefix() + "TEST"
        : claim.name();
  }
}
