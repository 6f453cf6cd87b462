package org.dm1bridge.cdisc.internal.check;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The compiled {@code when} of a rule: a condition on one row. Thread-safe. */
final class RowCondition {
  /** A test of a non-empty value, which may look at the value's row and subject. */
  interface ValueTest {
    boolean holds(String value, String[] cells, SubjectDatasets subject);
  }

  /**
   * One of the row's own variables (at a position of 0 or more), else one of the subject's (such as
   * {@code DM.RFSTDTC}), else a constant.
   */
  record Operand(int position, @Nullable String qualified, String constant) {
    String of(String[] cells, SubjectDatasets subject) {
      return position >= 0
          ? cells[position]
          : qualified == null ? constant : subject.first(qualified);
    }
  }

  /** One alternative of a clause. Without a test, it asks only whether the value is empty. */
  record Term(Operand operand, boolean ifEmpty, boolean ifFilled, @Nullable ValueTest test) {
    boolean holds(String[] cells, SubjectDatasets subject) {
      String value = operand.of(cells, subject);
      return value.isEmpty()
          ? ifEmpty
          : test == null ? ifFilled : test.holds(value, cells, subject);
    }
  }

  private final Term[][] clauses;

  /** The condition holds if each clause has a term that holds. */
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
