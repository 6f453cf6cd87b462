package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.AGE;
import static org.dm1bridge.core.internal.identifier.WordRole.AGE_IN_DAYS;
import static org.dm1bridge.core.internal.identifier.WordRole.BIRTH;
import static org.dm1bridge.core.internal.identifier.WordRole.BIRTH_DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.BORN;
import static org.dm1bridge.core.internal.identifier.WordRole.DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.DAY;
import static org.dm1bridge.core.internal.identifier.WordRole.DAYS;
import static org.dm1bridge.core.internal.identifier.WordRole.DOSING;
import static org.dm1bridge.core.internal.identifier.WordRole.FILLER;
import static org.dm1bridge.core.internal.identifier.WordRole.LINK;
import static org.dm1bridge.core.internal.identifier.WordRole.MONTH;
import static org.dm1bridge.core.internal.identifier.WordRole.OWN;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.POSSESSIVE;
import static org.dm1bridge.core.internal.identifier.WordRole.QUALIFIER;
import static org.dm1bridge.core.internal.identifier.WordRole.SINCE;
import static org.dm1bridge.core.internal.identifier.WordRole.STOP;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;
import static org.dm1bridge.core.internal.identifier.WordRole.YEAR;
import static org.dm1bridge.core.internal.identifier.WordRole.setOf;

import org.dm1bridge.core.spi.privacy.field.FieldDescription.Shape;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.privacy.field.Suspicion.Level;
import org.jspecify.annotations.Nullable;

/** Finds the birth dates, days of birth and ages that a label asks for. */
final class BirthLabels {
  private static final long BIRTHS = setOf(BIRTH_DATE, BIRTH, BORN);

  private BirthLabels() {}

  /** Whether the label asks for a birth date or for its day. */
  static @Nullable Suspicion birth(ParsedLabel label, Shape shape) {
    Suspicion possible = null;
    for (int i = 0; i < label.size(); i++) {
      // In "days since birth" the birth is only a point to count from.
      boolean asked =
          label.at(i).isAny(BIRTHS)
              && !(label.beside(i, -1, LINK, OWN, DATE, PERSON).is(SINCE) && i > 1);
      Suspicion found = asked ? birth(label, i, shape) : null;
      if (found != null && found.isCertain()) {
        return found;
      }
      possible = found == null ? possible : found;
    }
    return possible;
  }

  private static @Nullable Suspicion birth(ParsedLabel label, int at, Shape shape) {
    LabelTerm term = label.at(at);
    LabelTerm before = label.beside(at, -1, LINK, OWN, PERSON, QUALIFIER);
    LabelTerm after = label.beside(at, 1);
    boolean named = term.is(BIRTH_DATE) || before.is(DATE) || after.is(DATE);
    if (shape == Shape.DATE) {
      boolean meant =
          named
              || term.is(BORN)
              || label.isOnly(BIRTH, DATE, DAY, MONTH, YEAR)
              || before.is(DAY)
              || after.is(DAY);
      return meant ? new Suspicion(IdentifierKind.BIRTH_DATE, Level.CERTAIN) : null;
    }
    int age = label.indexOf(AGE);
    if (age >= 0 && age < at) {
      return null;
    }
    boolean coarse = label.has(MONTH, YEAR);
    boolean day =
        before.is(DAY)
            || after.is(DAY)
            || (label.has(DAY) && label.isOnly(BIRTH_DATE, BIRTH, BORN, DATE, DAY, MONTH));
    if (day && !label.has(YEAR) && !label.has(THING)) {
      return new Suspicion(IdentifierKind.DAY_OF_BIRTH, Level.CERTAIN);
    }
    if (shape == Shape.CHOICE) {
      return null;
    }
    if ((named || day) && (!coarse || label.has(DAY))) {
      return new Suspicion(IdentifierKind.BIRTH_DATE, Level.CERTAIN);
    }
    return new Suspicion(
        IdentifierKind.BIRTH_DATE, label.isOnly(BIRTH, BORN) ? Level.LIKELY : Level.POSSIBLE);
  }

  /** Whether the label asks for a person's age, and does not just mention one. */
  static boolean asksForAge(ParsedLabel label) {
    if (label.has(AGE_IN_DAYS)) {
      return opensWith(label, label.indexOf(AGE_IN_DAYS));
    }
    for (int i = 0; i < label.size(); i++) {
      if (label.at(i).isAny(BIRTHS) && label.beside(i, -1, LINK, OWN, DATE, PERSON).is(SINCE)) {
        int unit = label.indexOf(DAYS, MONTH, YEAR);
        if (unit >= 0
            && (label.at(unit + 1).is(SINCE) || label.at(unit).clause() > label.at(i).clause())
            && !label.has(DOSING)) {
          return true;
        }
      }
    }
    return label.has(AGE) && opensWith(label, label.indexOf(AGE));
  }

  /**
   * In "FVC predicted for age" a measure comes first, and a preposition separates it from the age.
   */
  private static boolean opensWith(ParsedLabel label, int at) {
    boolean separated = false;
    for (int i = at - 1; i >= 0; i--) {
      LabelTerm term = label.at(i);
      if (term.isAny(setOf(STOP, LINK, SINCE))) {
        separated |= !term.is(POSSESSIVE) && !label.at(i + 1).is(FILLER);
      } else if (separated && !term.isAny(ParsedLabel.SMALL | setOf(PERSON, DAYS, MONTH, YEAR))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the first of these texts that names a unit of time names only one finer than months.
   */
  static boolean isInDays(ParsedLabel... texts) {
    for (ParsedLabel text : texts) {
      if (text.has(AGE_IN_DAYS, DAYS, MONTH, YEAR)) {
        return text.has(AGE_IN_DAYS) || (text.has(DAYS) && !text.has(YEAR, MONTH));
      }
      // The unit may stand alone in the singular, as in "Age (day)".
      if (text.at(text.size() - 1).is(DAY) && text.isOnly(AGE, DAY)) {
        return true;
      }
    }
    return false;
  }
}
