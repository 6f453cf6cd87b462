package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.ADDRESS;
import static org.dm1bridge.core.internal.identifier.WordRole.BIRTH;
import static org.dm1bridge.core.internal.identifier.WordRole.COORDINATES;
import static org.dm1bridge.core.internal.identifier.WordRole.DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.EMAIL;
import static org.dm1bridge.core.internal.identifier.WordRole.EPISODE;
import static org.dm1bridge.core.internal.identifier.WordRole.FILLER;
import static org.dm1bridge.core.internal.identifier.WordRole.HOSPITAL_NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.LINK;
import static org.dm1bridge.core.internal.identifier.WordRole.LOCALITY;
import static org.dm1bridge.core.internal.identifier.WordRole.MAYBE_NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.MAYBE_PHONE;
import static org.dm1bridge.core.internal.identifier.WordRole.MAYBE_POSTCODE;
import static org.dm1bridge.core.internal.identifier.WordRole.NAME;
import static org.dm1bridge.core.internal.identifier.WordRole.NAME_OR_COUNT;
import static org.dm1bridge.core.internal.identifier.WordRole.NATIONAL_NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.OWN;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.PHONE;
import static org.dm1bridge.core.internal.identifier.WordRole.PHONE_NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.POSSESSIVE;
import static org.dm1bridge.core.internal.identifier.WordRole.POSTCODE;
import static org.dm1bridge.core.internal.identifier.WordRole.REGISTER;
import static org.dm1bridge.core.internal.identifier.WordRole.SETTING;
import static org.dm1bridge.core.internal.identifier.WordRole.STOP;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;
import static org.dm1bridge.core.internal.identifier.WordRole.TOWN;
import static org.dm1bridge.core.internal.identifier.WordRole.setOf;

import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.dm1bridge.core.internal.identifier.NameLabels.Owner;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion.Level;

/** Finds the addresses, phone numbers and personal numbers that a label asks for. */
final class ContactLabels {
  private static final long THINGS = setOf(THING, SETTING);

  private ContactLabels() {}

  static void judge(
      ParsedLabel label, Supplier<Owner> surroundings, BiConsumer<IdentifierKind, Level> found) {
    for (int i = 0; i < label.size(); i++) {
      place(label, i, surroundings, found);
      channel(label, i, found);
      number(label, i, found);
    }
  }

  private static void place(
      ParsedLabel label,
      int at,
      Supplier<Owner> surroundings,
      BiConsumer<IdentifierKind, Level> found) {
    LabelTerm term = label.at(at);
    if (term.is(ADDRESS)) {
      // "Ventilation at home" and "falls in the street" say where, and ask for something else.
      boolean where =
          at > 1
              && label.at(at - 1).isAny(setOf(STOP, LINK))
              && isForeign(label.at(0))
              && !label.has(NAME, NAME_OR_COUNT, PERSON, OWN);
      boolean owned = label.at(at + 1).is(LINK) && isForeign(label.beside(at, 1, LINK));
      found.accept(IdentifierKind.ADDRESS, where || owned ? Level.POSSIBLE : Level.CERTAIN);
    }
    if (term.is(TOWN)
        && !label.beside(at, -1, LINK).isAny(THINGS)
        && !label.beside(at, 1, LINK).isAny(THINGS)) {
      found.accept(IdentifierKind.ADDRESS, Level.CERTAIN);
    }
    if (term.is(LOCALITY)
        && label.isOnly(LOCALITY, DATE, BIRTH)
        && (label.size() == 1 || !term.is(STOP))) {
      found.accept(
          IdentifierKind.ADDRESS,
          surroundings.get() == Owner.THING ? Level.POSSIBLE : Level.LIKELY);
    }
    if (term.is(POSTCODE)) {
      found.accept(IdentifierKind.POSTCODE, Level.CERTAIN);
    } else if (term.is(MAYBE_POSTCODE)
        && label.isOnly(MAYBE_POSTCODE, ADDRESS)
        && surroundings.get() != Owner.THING) {
      found.accept(IdentifierKind.POSTCODE, Level.LIKELY);
    }
    if (term.is(COORDINATES)) {
      found.accept(IdentifierKind.LOCATION, Level.CERTAIN);
    }
  }

  /** Whether a word is clinical, or is in no table. */
  private static boolean isForeign(LabelTerm term) {
    return term.roles() == 0 || term.is(THING);
  }

  /** A phone is also a way to hold a visit or to count steps, so the word alone proves little. */
  private static void channel(ParsedLabel label, int at, BiConsumer<IdentifierKind, Level> found) {
    LabelTerm term = label.at(at);
    boolean how = label.at(at - 1).is(STOP) && at > 0;
    if (term.is(PHONE_NUMBER)) {
      found.accept(IdentifierKind.PHONE, Level.CERTAIN);
    } else if (term.isAny(setOf(PHONE, MAYBE_PHONE))) {
      boolean alone = !how && label.isOnly(PHONE, MAYBE_PHONE, NUMBER);
      boolean numbered = label.beside(at, 1).is(NUMBER) || (alone && label.has(NUMBER));
      boolean counted = !term.is(PHONE) && (!alone || label.at(1).is(LINK));
      found.accept(
          IdentifierKind.PHONE,
          (numbered && !counted && !label.has(THING)) || (alone && term.is(PHONE))
              ? Level.CERTAIN
              : alone ? Level.LIKELY : Level.POSSIBLE);
    }
    if (term.is(EMAIL)) {
      found.accept(
          IdentifierKind.EMAIL,
          !how && label.isOnly(EMAIL, ADDRESS) ? Level.CERTAIN : Level.POSSIBLE);
    }
  }

  private static void number(ParsedLabel label, int at, BiConsumer<IdentifierKind, Level> found) {
    LabelTerm term = label.at(at);
    if (term.isAny(setOf(NATIONAL_NUMBER, HOSPITAL_NUMBER))) {
      found.accept(IdentifierKind.NUMBER, Level.CERTAIN);
    } else if (term.is(MAYBE_NUMBER) && !label.has(THING) && !label.beside(at, -1).is(SETTING)) {
      boolean alone = label.isOnly(MAYBE_NUMBER, NUMBER, REGISTER);
      if (alone || !term.is(STOP)) {
        found.accept(
            IdentifierKind.NUMBER, alone && !label.has(SETTING) ? Level.LIKELY : Level.POSSIBLE);
      }
    }
    if (!term.is(NUMBER)) {
      return;
    }
    long registers = setOf(REGISTER, MAYBE_NUMBER);
    LabelTerm before = label.beside(at, -1, POSSESSIVE, NUMBER);
    boolean counts = label.at(at + 1).is(LINK) && !label.beside(at, 1, LINK, OWN).is(PERSON);
    if (before.isAny(registers) && !counts) {
      found.accept(IdentifierKind.NUMBER, before.is(EPISODE) ? Level.LIKELY : Level.CERTAIN);
    } else if (!before.is(THING)
        && !(before.is(SETTING) && !before.is(FILLER))
        && label.has(REGISTER, MAYBE_NUMBER)) {
      boolean personal = before.is(PERSON) || label.isOnly(NUMBER, REGISTER, MAYBE_NUMBER);
      found.accept(IdentifierKind.NUMBER, personal ? Level.LIKELY : Level.POSSIBLE);
    }
  }
}
