package org.dm1bridge.core.spi.privacy;

import static org.dm1bridge.core.internal.identifier.WordRole.ADDRESS;
import static org.dm1bridge.core.internal.identifier.WordRole.AGE;
import static org.dm1bridge.core.internal.identifier.WordRole.AGE_IN_DAYS;
import static org.dm1bridge.core.internal.identifier.WordRole.ANSWER;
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
import static org.dm1bridge.core.internal.identifier.WordRole.setOf;

import com.google.common.base.Suppliers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.internal.identifier.BirthLabels;
import org.dm1bridge.core.internal.identifier.ContactLabels;
import org.dm1bridge.core.internal.identifier.IdentifierWords;
import org.dm1bridge.core.internal.identifier.LabelTokenizer;
import org.dm1bridge.core.internal.identifier.NameLabels;
import org.dm1bridge.core.internal.identifier.NameLabels.Owner;
import org.dm1bridge.core.internal.identifier.ParsedLabel;
import org.dm1bridge.core.internal.identifier.ValueShapes;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.FieldDescription.Shape;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.privacy.field.Suspicion.Level;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.Memoizer;
import org.jspecify.annotations.Nullable;

/**
 * The one rule by which a label counts as asking for an identifier. It gives {@link
 * org.dm1bridge.core.spi.privacy.field.Suspicion}s, which the {@link ValueEvidence} of the column
 * confirms or not. Thread-safe.
 */
public final class IdentifierRule {
  /** The ledger's reason for an age that was coarsened. */
  public static final String WHOLE_AGE = "an age is cut to a whole number";

  private static final int FEWEST_CONTACT_DIGITS = 6;
  private static final Pattern WORD = Pattern.compile("\\p{L}[\\p{L}\\p{M}]*+");
  private static final Pattern DECIMALS = Pattern.compile("(?<=\\d)[.,]\\d++");
  private static final Pattern EXPONENT =
      Pattern.compile("[+-]?\\d{1,30}(?:\\.\\d{1,60})?[eE][+-]?\\d{1,2}");
  private static final Pattern BARE_FRACTION = Pattern.compile("[.,]\\d++");

  private final IdentifierWords vocabulary;
  private final ValueShapes shapes;
  private final Function<String, @Nullable String> contacts;
  private final Memoizer<FieldDescription, List<Suspicion>> judged = new Memoizer<>(this::judge);
  private final Memoizer<String, ParsedLabel> wordings;

  /**
   * A rule with the built-in words and the study's own.
   *
   * @param contacts says what a whole value is, if it is an e-mail address, a phone number or a
   *     national number
   */
  public IdentifierRule(MappingFiles files, Function<String, @Nullable String> contacts) {
    this.contacts = contacts;
    vocabulary = new IdentifierWords(files);
    shapes = new ValueShapes(vocabulary);
    wordings = new Memoizer<>(vocabulary::read);
  }

  /** All that the question may ask for, the surest first. An age in years or months comes last. */
  public List<Suspicion> suspicions(FieldDescription question) {
    return judged.get(question);
  }

  /** The first suspicion that these values confirm, or null. */
  public @Nullable Suspicion verdict(FieldDescription question, ValueEvidence values) {
    return suspicions(question).stream().filter(values::confirms).findFirst().orElse(null);
  }

  /** The same for a value that has no column around it. */
  public @Nullable Suspicion verdict(FieldDescription question, String value) {
    return suspicions(question).isEmpty()
        ? null
        : verdict(question, newEvidence(question).add(value));
  }

  /** An empty collector for the values of a question, whose surroundings need not be known yet. */
  public ValueEvidence newEvidence(FieldDescription question) {
    FieldDescription alone = FieldDescription.of(question.name(), question.label(), Shape.TEXT);
    return new ValueEvidence(
        shapes, value -> contactKind(question.label(), value), !suspicions(alone).isEmpty());
  }

  /**
   * What a whole value is by its form alone, such as "a phone number", or null. Bare digits under a
   * clinical label are a count or a barcode, of which one in ten has a right check digit by chance.
   */
  public @Nullable String contactKind(String label, String value) {
    if (value.length() < FEWEST_CONTACT_DIGITS) {
      return null;
    }
    int digits = ValueShapes.digits(value);
    boolean worthAsking = digits >= FEWEST_CONTACT_DIGITS || value.indexOf('@') > 0;
    return worthAsking && !(digits == value.length() && isClinical(label))
        ? contacts.apply(value)
        : null;
  }

  /** Whether a label speaks of a drug, a test, a finding or the like. */
  public boolean isClinical(String label) {
    return wordings.get(label).has(THING, DOSING);
  }

  /** Whether a value is plainly no name, such as a count or the word "affected". */
  public boolean isPlain(String value) {
    return shapes.isPlain(value);
  }

  /** A name without the answers that were typed beside it, as in "Hilde (affected)". */
  public String withoutAnswers(String name) {
    return WORD.matcher(name)
        .replaceAll(
            word -> {
              List<LabelTokenizer.Token> tokens = LabelTokenizer.of(word.group());
              boolean answer =
                  tokens.size() == 1
                      && (vocabulary.exactly(tokens.get(0).text()) & setOf(ANSWER)) != 0;
              // A capital may be a name that happens to be an answer in another language.
              return answer && !tokens.get(0).capital() ? "" : word.group();
            })
        .strip();
  }

  /** Whether a text is nothing but answers, such as "Unknown" or "not affected". */
  public boolean isAnswer(String value) {
    List<LabelTokenizer.Token> words = LabelTokenizer.of(value);
    return !words.isEmpty()
        && ValueShapes.digits(value) == 0
        && words.stream().allMatch(word -> (vocabulary.exactly(word.text()) & setOf(ANSWER)) != 0);
  }

  /** Whether a unit, or an age as somebody typed it, speaks of hours, days or weeks. */
  public boolean speaksOfDays(String text) {
    return wordings.get(text).has(DAYS, DAY, AGE_IN_DAYS);
  }

  /** Whether a unit in words is one of time. */
  public boolean speaksOfTime(String unit) {
    return wordings.get(unit).has(DAYS, DAY, MONTH, YEAR);
  }

  /** What to take a value for that is known to identify, though no label says as what. */
  public IdentifierKind kindOfListed(String value) {
    return ValueShapes.digits(value) == 0 && value.indexOf('@') < 0 && !shapes.isPlain(value)
        ? IdentifierKind.NAME
        : IdentifierKind.NUMBER;
  }

  /** An age as it was written, without its decimals. */
  public static String withoutDecimals(String age) {
    if (BARE_FRACTION.matcher(age).matches()) {
      return "0";
    }
    if (EXPONENT.matcher(age).matches()) {
      return new BigDecimal(age).toBigInteger().toString();
    }
    Matcher decimals = DECIMALS.matcher(age);
    return decimals.replaceAll(
        digits -> digits.group().chars().skip(1).allMatch(c -> c == '0') ? digits.group() : "");
  }

  private List<Suspicion> judge(FieldDescription question) {
    ParsedLabel label = wordings.get(question.label());
    ParsedLabel name = wordings.get(question.name());
    List<Suspicion> found = new ArrayList<>();
    judge(question, label, name, found);
    int fromLabel = found.size();
    judge(question, name, label, found);
    // A field name is terse, so one that only hints gives way to a label that is clinical.
    if (label.has(THING)) {
      found
          .subList(fromLabel, found.size())
          .replaceAll(hint -> hint.isCertain() ? hint : new Suspicion(hint.kind(), Level.POSSIBLE));
    }
    if (isPartOfBirthDate(question, label, name)) {
      found.replaceAll(
          hint ->
              hint.kind() == IdentifierKind.BIRTH_DATE
                  ? new Suspicion(hint.kind(), Level.POSSIBLE)
                  : hint);
    }
    boolean age =
        question.shape() != Shape.DATE && question.shape() != Shape.CHOICE && isAge(label, name);
    boolean inDays = age && BirthLabels.isInDays(label, wordings.get(question.note()), name);
    if (inDays) {
      found.add(new Suspicion(IdentifierKind.AGE_IN_DAYS, Level.CERTAIN));
    } else if (question.shape() != Shape.DATE && isDayUnderBirthHeading(question, label)) {
      found.add(new Suspicion(IdentifierKind.DAY_OF_BIRTH, Level.CERTAIN));
    }
    found.sort(Comparator.comparing(Suspicion::level).reversed());
    if (age && !inDays) {
      found.add(new Suspicion(IdentifierKind.AGE, Level.CERTAIN));
    }
    return found.stream().distinct().toList();
  }

  private void judge(
      FieldDescription question, ParsedLabel text, ParsedLabel other, List<Suspicion> found) {
    Suspicion birth = BirthLabels.birth(text, question.shape());
    if (birth != null) {
      found.add(birth);
    }
    if (question.shape() == Shape.DATE || question.shape() == Shape.CHOICE) {
      return;
    }
    boolean written = question.shape() == Shape.TEXT;
    Supplier<Owner> surroundings = Suppliers.memoize(() -> surroundings(question, other));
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
  private boolean isPartOfBirthDate(
      FieldDescription question, ParsedLabel label, ParsedLabel name) {
    ParsedLabel note = wordings.get(question.note());
    return question.shape() != Shape.DATE
        && !label.has(DAY)
        && !name.has(DAY)
        && !note.has(DAY)
        && (label.has(YEAR, MONTH)
            || name.has(YEAR, MONTH)
            || (note.has(YEAR, MONTH) && note.isOnly(YEAR, MONTH)));
  }

  private boolean isDayUnderBirthHeading(FieldDescription question, ParsedLabel label) {
    if (!label.has(DAY) || !label.isOnly(DAY)) {
      return false;
    }
    List<String> around = new ArrayList<>(question.headings());
    around.addAll(List.of(question.name(), question.before(), question.after()));
    return around.stream()
        .map(wordings::get)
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
  private Owner surroundings(FieldDescription question, ParsedLabel other) {
    Owner own = NameLabels.topicOf(other);
    if (own != Owner.NOBODY) {
      return own;
    }
    ParsedLabel before = wordings.get(question.before());
    ParsedLabel after = wordings.get(question.after());
    if (isPersonalDetail(before) || isPersonalDetail(after)) {
      return Owner.PERSON;
    }
    if (other.has(SETTING) && other.has(NAME) && other.isOnly(SETTING, NAME)) {
      return Owner.THING;
    }
    for (String heading : question.headings()) {
      Owner topic = NameLabels.topicOf(wordings.get(heading));
      if (topic != Owner.NOBODY) {
        return topic;
      }
    }
    // "If yes, give the name" goes on from the question before it.
    boolean followsUp =
        wordings.get(question.label()).at(0).is(STOP) && NameLabels.topicOf(before) == Owner.THING;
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
