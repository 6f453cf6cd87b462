package org.dm1bridge.core.internal.identifier;

/**
 * A word, a phrase or a part of a compound in a label.
 *
 * @param roles a {@link WordRole#setOf set} of roles, which is empty for a word that no table has
 * @param clause counts up at each bracket, comma or the like
 */
record LabelTerm(long roles, int clause) {
  boolean is(WordRole role) {
    return isAny(WordRole.setOf(role));
  }

  boolean isAny(long set) {
    return (roles & set) != 0;
  }
}
