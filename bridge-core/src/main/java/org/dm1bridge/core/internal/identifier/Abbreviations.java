package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.ABBREVIATION;
import static org.dm1bridge.core.internal.identifier.WordRole.AGE;
import static org.dm1bridge.core.internal.identifier.WordRole.BIRTH;
import static org.dm1bridge.core.internal.identifier.WordRole.BIRTH_DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.BORN;
import static org.dm1bridge.core.internal.identifier.WordRole.DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;

import java.util.List;

/** Lets a label settle a short word in a field's name: ur is Polish for born, and also urine. */
final class Abbreviations {
  private Abbreviations() {}

  /**
   * The name, in which an abbreviation means nothing if the label plainly asks for another thing.
   */
  static ParsedLabel resolve(ParsedLabel name, ParsedLabel label) {
    if (!name.has(ABBREVIATION) || label.has(BIRTH_DATE, BIRTH, BORN, AGE)) {
      return name;
    }
    // What follows in brackets is a hint, such as a format or where to look the value up.
    List<LabelTerm> asked =
        label.terms().stream().filter(term -> term.clause() == label.at(0).clause()).toList();
    boolean clinical = asked.stream().anyMatch(term -> term.is(THING) && !term.is(PERSON));
    // An unknown word may be "birth" in a language that no table has, so dob does not yield to it.
    boolean otherDate =
        asked.stream().anyMatch(term -> term.is(DATE))
            && asked.stream().anyMatch(term -> !term.isAny(ParsedLabel.SMALL) && isTopic(term));
    return new ParsedLabel(
        name.terms().stream()
            .map(
                term ->
                    term.is(ABBREVIATION)
                            && (clinical || (otherDate && (term.is(BIRTH) || term.is(BORN))))
                        ? new LabelTerm(0, term.clause())
                        : term)
            .toList());
  }

  private static boolean isTopic(LabelTerm term) {
    return term.roles() == 0 || term.is(WordRole.SETTING) || term.is(WordRole.EPISODE);
  }
}
