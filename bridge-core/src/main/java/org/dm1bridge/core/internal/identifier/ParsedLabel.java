package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.FILLER;
import static org.dm1bridge.core.internal.identifier.WordRole.LINK;
import static org.dm1bridge.core.internal.identifier.WordRole.OWN;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.QUALIFIER;
import static org.dm1bridge.core.internal.identifier.WordRole.STOP;
import static org.dm1bridge.core.internal.identifier.WordRole.setOf;

import java.util.List;

/** A label or a field name as a sequence of terms. */
record ParsedLabel(List<LabelTerm> terms) {
  /** The words that add nothing to what a label is about. */
  static final long SMALL = setOf(LINK, STOP, FILLER, QUALIFIER, OWN);

  private static final LabelTerm NOTHING = new LabelTerm(setOf(STOP), -1);

  int size() {
    return terms.size();
  }

  /** The term at a position. Beyond either end there is a word that ends a phrase. */
  LabelTerm at(int index) {
    return index < 0 || index >= terms.size() ? NOTHING : terms.get(index);
  }

  boolean has(WordRole... roles) {
    return indexOf(roles) >= 0;
  }

  /** The first position of any of the roles, or -1. */
  int indexOf(WordRole... roles) {
    long set = setOf(roles);
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i).isAny(set)) {
        return i;
      }
    }
    return -1;
  }

  /** The nearest term of the same clause in a direction (1 or -1), past any of these roles. */
  LabelTerm beside(int index, int step, WordRole... skipped) {
    long set = setOf(skipped);
    for (int i = index + step; at(i).clause() == at(index).clause(); i += step) {
      if (!at(i).isAny(set)) {
        return at(i);
      }
    }
    return NOTHING;
  }

  /** Whether the label holds nothing but these roles, small words and words for people. */
  boolean isOnly(WordRole... roles) {
    long set = SMALL | setOf(PERSON) | setOf(roles);
    return terms.stream().allMatch(term -> term.isAny(set));
  }
}
