package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.DOSING;
import static org.dm1bridge.core.internal.identifier.WordRole.FILLER;
import static org.dm1bridge.core.internal.identifier.WordRole.LINK;
import static org.dm1bridge.core.internal.identifier.WordRole.NAME;
import static org.dm1bridge.core.internal.identifier.WordRole.NAME_OR_COUNT;
import static org.dm1bridge.core.internal.identifier.WordRole.NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.OWN;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSONAL_DETAILS;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON_NAME;
import static org.dm1bridge.core.internal.identifier.WordRole.POSSESSIVE;
import static org.dm1bridge.core.internal.identifier.WordRole.QUALIFIER;
import static org.dm1bridge.core.internal.identifier.WordRole.SETTING;
import static org.dm1bridge.core.internal.identifier.WordRole.STOP;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;
import static org.dm1bridge.core.internal.identifier.WordRole.setOf;

import java.util.function.Supplier;
import org.dm1bridge.core.spi.privacy.field.Suspicion.Level;
import org.jspecify.annotations.Nullable;

/** Finds out whose name a label asks for. Only the words that the name belongs to count. */
final class NameLabels {
  /** Whom a name belongs to, or what a heading is about. */
  enum Owner {
    PERSON,
    THING,
    /** A word that no table has. */
    UNKNOWN,
    NOBODY
  }

  private static final long NAMES = setOf(NAME, NAME_OR_COUNT);
  private static final long THINGS = setOf(THING, SETTING);

  private NameLabels() {}

  /** How sure it is that a person's name is asked for, or null if none is. */
  static @Nullable Level judge(ParsedLabel label, Supplier<Owner> surroundings) {
    if (label.has(PERSON_NAME)) {
      return Level.CERTAIN;
    }
    Level strongest = null;
    for (int i = 0; i < label.size(); i++) {
      Level level = label.at(i).isAny(NAMES) ? judge(label, i, surroundings) : null;
      if (level == Level.CERTAIN && label.at(i).is(NAME_OR_COUNT)) {
        level = Level.LIKELY;
      }
      if (level != null && (strongest == null || level.compareTo(strongest) > 0)) {
        strongest = level;
      }
    }
    return label.has(NAME, NAME_OR_COUNT) ? strongest : personAlone(label);
  }

  private static @Nullable Level judge(ParsedLabel label, int at, Supplier<Owner> surroundings) {
    Owner before = ownerBefore(label, at);
    Owner after = ownerAfter(label, at);
    boolean linked = label.at(at + 1).is(LINK);
    if (before == Owner.PERSON) {
      // In "the patient's name of the drug" and in many field names, the person is only a prefix.
      return after == Owner.THING && linked ? Level.POSSIBLE : Level.CERTAIN;
    }
    if (after == Owner.PERSON && (linked || before != Owner.THING)) {
      return Level.CERTAIN;
    }
    if (before == Owner.THING || after == Owner.THING) {
      return after == Owner.PERSON ? Level.POSSIBLE : null;
    }
    if (before == Owner.UNKNOWN || after == Owner.UNKNOWN) {
      // Words for people are few and are in the tables. Words for things are countless.
      return topicOf(label) == Owner.PERSON || surroundings.get() == Owner.PERSON
          ? Level.LIKELY
          : Level.POSSIBLE;
    }
    Owner topic = topicOf(label);
    return switch (topic == Owner.NOBODY ? surroundings.get() : topic) {
      case PERSON -> Level.CERTAIN;
      case THING -> Level.POSSIBLE;
      default ->
          label.terms().stream()
                  .anyMatch(term -> term.is(SETTING) && term.clause() < label.at(at).clause())
              ? Level.POSSIBLE
              : Level.LIKELY;
    };
  }

  /** The owner in "mother's name" or "Diagnosename". */
  private static Owner ownerBefore(ParsedLabel label, int at) {
    LabelTerm term = label.beside(at, -1, LINK, QUALIFIER);
    if (term.is(OWN) || term.is(PERSON)) {
      return Owner.PERSON;
    }
    if (term.isAny(THINGS) && !(term.is(FILLER) && label.at(at - 1).is(LINK))) {
      return term.is(FILLER) ? Owner.NOBODY : Owner.THING;
    }
    return term.roles() == 0 ? Owner.UNKNOWN : Owner.NOBODY;
  }

  /** The owner in "name of the study partner" or "nom du médicament du patient". */
  private static Owner ownerAfter(ParsedLabel label, int at) {
    int clause = label.at(at).clause();
    int i = at + 1;
    while (label.at(i).clause() == clause
        && label.at(i).isAny(setOf(LINK, OWN, QUALIFIER))
        && !label.at(i).is(PERSON)) {
      i++;
    }
    Owner owner = Owner.NOBODY;
    for (; label.at(i).clause() == clause; i++) {
      LabelTerm term = label.at(i);
      if (term.is(PERSON)) {
        owner = Owner.PERSON;
      } else if (term.is(POSSESSIVE)) {
        owner = label.at(i + 1).isAny(THINGS) ? Owner.NOBODY : owner;
      } else if (term.isAny(setOf(LINK, STOP))) {
        break;
      } else if (term.isAny(THINGS) && owner != Owner.PERSON) {
        owner = Owner.THING;
      } else if (owner == Owner.NOBODY && term.roles() == 0) {
        owner = Owner.UNKNOWN;
      }
    }
    return owner;
  }

  /** What a whole label or heading is about. A study or a form says nothing about that. */
  static Owner topicOf(ParsedLabel label) {
    Owner topic = Owner.NOBODY;
    for (LabelTerm term : label.terms()) {
      if (term.isAny(setOf(PERSON, PERSONAL_DETAILS))) {
        topic = Owner.PERSON;
      } else if (term.isAny(setOf(THING, DOSING))) {
        topic = Owner.THING;
      }
    }
    return topic;
  }

  /** "Mother" or "Treating neurologist" may ask for a name without saying so. */
  private static @Nullable Level personAlone(ParsedLabel label) {
    if (!label.has(PERSON)) {
      return null;
    }
    if (label.isOnly(SETTING)) {
      return Level.LIKELY;
    }
    int last = label.size() - 1;
    boolean head = label.at(last).is(PERSON) && !label.has(STOP, LINK, NUMBER);
    boolean opens =
        label.at(0).is(PERSON)
            && label.at(1).isAny(setOf(STOP, LINK))
            && !label.at(1).is(POSSESSIVE);
    return head || (opens && !label.has(THING)) ? Level.POSSIBLE : null;
  }
}
