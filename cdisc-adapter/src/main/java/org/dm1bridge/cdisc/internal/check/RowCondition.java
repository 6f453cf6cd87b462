package org.dm1bridge.cdisc.internal.check;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The compiled {@code when} of a rule: a test of one row. Thread-safe. */
final class RowCondition {
  /** A test of a value that is not empty, within its row. */
  interface Test {
    boolean holds(String value, String[] cells, SubjectDatasets subject);
  }

  /**
   * A value that a row gives.
   *
   * @param at the position of the row's own variable, or -1
   * @param qualified a variable of the subject's, such as {@code DM.RFSTDTC}, or null
   * @param constant the value where it is neither
   */
  record Operand(int at, @Nullable String qualified, String constant) {
    String of(String[] cells, SubjectDatasets subject) {
      return at >= 0 ? cells[at] : qualified == null ? constant : subject.first(qualified);
    }
  }

  /** One alternative. Most ask only whether a value is empty, and have no test. */
  record Term(Operand operand, boolean ofEmpty, boolean ofSet, @Nullable Test test) {
    boolean holds(String[] cells, SubjectDatasets subject) {
      String value = operand.of(cells, subject);
      return value.isEmpty() ? ofEmpty : test == null ? ofSet : test.holds(value, cells, subject);
    }
  }

  private final Term[][] clauses;

  /** It holds where one term of each clause does. */
  RowCondition(List<List<Term>> clauses) {
    this.clauses = clauses.stream().map(terms -> terms.toArray(Term[]::new)).toArray(Term[][]::new);
  }

  boolean holds(String[] cells, SubjectDatasets subject) {
    for (Term[] clause : clauses) {
      boolean any = false;
      for (int i = 0; i < clause.length && !any; i++) {
        any = clause[i].holds(cells, subject);
      }
      if (!any) {
        return false;
      }
    }
    return true;
  }
}
