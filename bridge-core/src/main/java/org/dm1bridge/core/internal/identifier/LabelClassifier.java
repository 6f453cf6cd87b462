package org.dm1bridge.core.internal.identifier;

import static org.dm1bridge.core.internal.identifier.WordRole.ADDRESS;
import static org.dm1bridge.core.internal.identifier.WordRole.AGE;
import static org.dm1bridge.core.internal.identifier.WordRole.BIRTH;
import static org.dm1bridge.core.internal.identifier.WordRole.BIRTH_DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.BORN;
import static org.dm1bridge.core.internal.identifier.WordRole.DATE;
import static org.dm1bridge.core.internal.identifier.WordRole.DAY;
import static org.dm1bridge.core.internal.identifier.WordRole.DAYS;
import static org.dm1bridge.core.internal.identifier.WordRole.DOSING;
import static org.dm1bridge.core.internal.identifier.WordRole.EMAIL;
import static org.dm1bridge.core.internal.identifier.WordRole.HOSPITAL_NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.MONTH;
import static org.dm1bridge.core.internal.identifier.WordRole.NAME;
import static org.dm1bridge.core.internal.identifier.WordRole.NATIONAL_NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.OTHER_AGE;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON_NAME;
import static org.dm1bridge.core.internal.identifier.WordRole.PHONE;
import static org.dm1bridge.core.internal.identifier.WordRole.PHONE_NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.POSTCODE;
import static org.dm1bridge.core.internal.identifier.WordRole.SETTING;
import static org.dm1bridge.core.internal.identifier.WordRole.STOP;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;
import static org.dm1bridge.core.internal.identifier.WordRole.YEAR;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.dm1bridge.core.internal.identifier.NameLabels.Owner;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.FieldDescription.Shape;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.privacy.field.Suspicion.Level;
import org.dm1bridge.core.spi.text.Memoizer;

/** Finds the identifiers that a field's label, name and surroundings suggest. Thread-safe. */
public final class LabelClassifier {
  private final Memoizer<String, ParsedLabel> labels;

  public LabelClassifier(IdentifierWords words) {
    labels = new Memoizer<>(words::parse);
  }

  /** Whether a text has a word of one of these roles. */
  public boolean mentions(String text, WordRole... roles) {
    return labels.get(text).has(roles);
  }

  /** All that the field may hold, the surest first. */
  public List<Suspicion> classify(FieldDescription field) {
    ParsedLabel label = labels.get(field.label());
    ParsedLabel name = Abbreviations.resolve(labels.get(field.name()), label);
    List<Suspicion> found = new ArrayList<>();
    addSuspicions(field, label, name, found);
    int fromLabel = found.size();
    addSuspicions(field, name, label, found);
    // A field name is terse, so one that only hints gives way to a label that is clinical.
    if (label.has(THING)) {
      found
          .subList(fromLabel, found.size())
          .replaceAll(hint -> hint.isCertain() ? hint : new Suspicion(hint.kind(), Level.POSSIBLE));
    }
    if (isPartOfBirthDate(field, label, name)) {
      found.replaceAll(
          hint ->
              hint.kind() == IdentifierKind.BIRTH_DATE
                  ? new Suspicion(hint.kind(), Level.POSSIBLE)
                  : hint);
    }
    boolean age =
        field.shape() != Shape.DATE && field.shape() != Shape.CHOICE && isAge(label, name);
    boolean inDays = age && BirthLabels.isInDays(label, labels.get(field.note()), name);
    if (inDays) {
      found.add(new Suspicion(IdentifierKind.AGE_IN_DAYS, Level.CERTAIN));
    } else if (field.shape() != Shape.DATE && isDayUnderBirthHeading(field, label)) {
      found.add(new Suspicion(IdentifierKind.DAY_OF_BIRTH, Level.CERTAIN));
    }
    found.sort(Comparator.comparing(Suspicion::level).reversed());
    if (age && !inDays) {
      found.add(new Suspicion(IdentifierKind.AGE, Level.CERTAIN));
    }
    return found.stream().distinct().toList();
  }

  private void addSuspicions(
      FieldDescription field, ParsedLabel text, ParsedLabel other, List<Suspicion> found) {
    Suspicion birth = BirthLabels.birth(text, field.shape());
    if (birth != null) {
      found.add(birth);
    }
    if (field.shape() == Shape.DATE || field.shape() == Shape.CHOICE) {
      return;
    }
    boolean written = field.shape() == Shape.TEXT;
    Supplier<Owner> surroundings = Suppliers.memoize(() -> surroundings(field, other));
    Level name = written ? NameLabels.judge(text, surroundings) : null;
    if (name != null) {
      found.add(new Suspicion(IdentifierKind.NAME, name));
    }
    ContactLabels.judge(
        text,
        surroundings,
        (kind, level) -> {
          // Of an address, only the house number can be a number.
          boolean fits =
              written
                  || (kind == IdentifierKind.ADDRESS
                      ? text.isOnly(ADDRESS, NUMBER)
                      : kind != IdentifierKind.EMAIL);
          if (fits) {
            found.add(new Suspicion(kind, level));
          }
        });
  }

  /** A field dob_year with the label "Date of birth", or dob with the label "Year of birth". */
  private boolean isPartOfBirthDate(FieldDescription field, ParsedLabel label, ParsedLabel name) {
    ParsedLabel note = labels.get(field.note());
    return field.shape() != Shape.DATE
        && !label.has(DAY)
        && !name.has(DAY)
        && !note.has(DAY)
        && (label.has(YEAR, MONTH)
            || name.has(YEAR, MONTH)
            || (note.has(YEAR, MONTH) && note.isOnly(YEAR, MONTH)));
  }

  private boolean isDayUnderBirthHeading(FieldDescription field, ParsedLabel label) {
    if (!label.has(DAY) || !label.isOnly(DAY)) {
      return false;
    }
    List<String> around = new ArrayList<>(field.headings());
    around.addAll(List.of(field.name(), field.before(), field.after()));
    return around.stream()
        .map(labels::get)
        .anyMatch(
            text ->
                text.has(BIRTH_DATE, BIRTH, BORN)
                    && text.isOnly(BIRTH_DATE, BIRTH, BORN, DATE, DAY, MONTH, YEAR));
  }

  private static boolean isAge(ParsedLabel label, ParsedLabel name) {
    if (label.has(OTHER_AGE) || name.has(OTHER_AGE)) {
      return false;
    }
    return BirthLabels.asksForAge(label)
        || (BirthLabels.asksForAge(name)
            && !label.has(AGE)
            && (!label.has(THING) || label.has(DAYS, MONTH, YEAR)));
  }

  /** Whether the field stands among a person's details or among a thing's. */
  private Owner surroundings(FieldDescription field, ParsedLabel other) {
    Owner own = NameLabels.topicOf(other);
    if (own != Owner.NOBODY) {
      return own;
    }
    ParsedLabel before = labels.get(field.before());
    ParsedLabel after = labels.get(field.after());
    if (isPersonalDetail(before) || isPersonalDetail(after)) {
      return Owner.PERSON;
    }
    if (other.has(SETTING) && other.has(NAME) && other.isOnly(SETTING, NAME)) {
      return Owner.THING;
    }
    for (String heading : field.headings()) {
      Owner topic = NameLabels.topicOf(labels.get(heading));
      if (topic != Owner.NOBODY) {
        return topic;
      }
    }
    // "If yes, give the name" goes on from the question before it.
    boolean followsUp =
        labels.get(field.label()).at(0).is(STOP) && NameLabels.topicOf(before) == Owner.THING;
    return after.has(DOSING) || followsUp ? Owner.THING : Owner.NOBODY;
  }

  private static boolean isPersonalDetail(ParsedLabel label) {
    return label.has(
            PERSON_NAME,
            BIRTH_DATE,
            ADDRESS,
            POSTCODE,
            PHONE_NUMBER,
            NATIONAL_NUMBER,
            HOSPITAL_NUMBER)
        || (label.has(PHONE, EMAIL) && label.isOnly(PHONE, EMAIL, NUMBER));
  }
}
