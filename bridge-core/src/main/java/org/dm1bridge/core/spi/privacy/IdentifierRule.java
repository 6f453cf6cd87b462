package org.dm1bridge.core.spi.privacy;

import static org.dm1bridge.core.internal.identifier.WordRole.AGE_IN_DAYS;
import static org.dm1bridge.core.internal.identifier.WordRole.DAY;
import static org.dm1bridge.core.internal.identifier.WordRole.DAYS;
import static org.dm1bridge.core.internal.identifier.WordRole.DOSING;
import static org.dm1bridge.core.internal.identifier.WordRole.MONTH;
import static org.dm1bridge.core.internal.identifier.WordRole.NUMBER;
import static org.dm1bridge.core.internal.identifier.WordRole.PERSON;
import static org.dm1bridge.core.internal.identifier.WordRole.THING;
import static org.dm1bridge.core.internal.identifier.WordRole.YEAR;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.identifier.BirthDateParser;
import org.dm1bridge.core.internal.identifier.IdentifierWords;
import org.dm1bridge.core.internal.identifier.LabelClassifier;
import org.dm1bridge.core.internal.identifier.ValueShapes;
import org.dm1bridge.core.internal.privacy.search.ContactPatterns;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.FieldDescription.Shape;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.DateTimeType;
import org.jspecify.annotations.Nullable;

/**
 * The one rule by which a field counts as an identifier. Its label gives {@link Suspicion}s, which
 * the {@link ValueEvidence} of its column confirms or not. Thread-safe.
 */
public final class IdentifierRule {
  /** The ledger's reason for an age that was coarsened. */
  public static final String WHOLE_AGE = "an age is cut to a whole number";

  /** More words than this are a sentence, whose single words name nobody. */
  private static final int MOST_WORDS_OF_A_NAME = 8;

  private static final int FEWEST_CONTACT_DIGITS = 6;
  private static final Pattern DECIMALS = Pattern.compile("(?<=\\d)[.,]\\d++");
  private static final Pattern EXPONENT =
      Pattern.compile("[+-]?\\d{1,30}(?:\\.\\d{1,60})?[eE][+-]?\\d{1,2}");
  private static final Pattern BARE_FRACTION = Pattern.compile("[.,]\\d++");

  private final ContactPatterns contacts;
  private final ValueShapes shapes;
  private final LabelClassifier labels;
  private final Memoizer<FieldDescription, List<Suspicion>> suspicions;

  /** A rule with the built-in words and the study's own. */
  public IdentifierRule(MappingFiles files) {
    contacts = new ContactPatterns(files);
    IdentifierWords words = new IdentifierWords(files);
    shapes = new ValueShapes(words);
    labels = new LabelClassifier(words);
    suspicions = new Memoizer<>(labels::classify);
  }

  /** All that the field may hold, the surest first. An age in years or months comes last. */
  public List<Suspicion> suspicions(FieldDescription field) {
    return suspicions.get(field);
  }

  /** The first suspicion that these values confirm, or null. */
  @Nullable Suspicion verdict(FieldDescription field, ValueEvidence values) {
    return suspicions(field).stream().filter(values::confirms).findFirst().orElse(null);
  }

  /** The first suspicion that a value with no column around it confirms, or null. */
  public @Nullable Suspicion verdict(FieldDescription field, String value) {
    return suspicions(field).isEmpty() ? null : verdict(field, newEvidence(field).add(value));
  }

  /** An empty collector for the values of a field, whose surroundings need not be known yet. */
  public ValueEvidence newEvidence(FieldDescription field) {
    FieldDescription alone = FieldDescription.of(field.name(), field.label(), Shape.TEXT);
    return new ValueEvidence(
        shapes, value -> contactKind(field.label(), value), !suspicions(alone).isEmpty());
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
        ? contacts.kindOf(value)
        : null;
  }

  /** Whether a label speaks of a drug, a test, a finding or the like. */
  public boolean isClinical(String label) {
    return labels.mentions(label, THING, DOSING);
  }

  /** Whether a value is plainly no name, such as a count or the word "affected". */
  public boolean isPlain(String value) {
    return shapes.isPlain(value);
  }

  /** Whether a unit, or an age as somebody typed it, speaks of hours, days or weeks. */
  public boolean speaksOfDays(String text) {
    return labels.mentions(text, DAYS, DAY, AGE_IN_DAYS);
  }

  /** Whether a word is one for a person, such as "patient". */
  boolean speaksOfPerson(String word) {
    return labels.mentions(word, PERSON);
  }

  /** Whether a word announces a number, as "no." and "id" do. */
  boolean speaksOfNumber(String word) {
    return labels.mentions(word, NUMBER);
  }

  /** Whether a unit in words is one of time. */
  public boolean speaksOfTime(String unit) {
    return labels.mentions(unit, DAYS, DAY, MONTH, YEAR);
  }

  /** What to take a value for that is known to identify, though no label says as what. */
  public IdentifierKind kindOfListed(String value) {
    return ValueShapes.digits(value) == 0 && value.indexOf('@') < 0 && !shapes.isPlain(value)
        ? IdentifierKind.NAME
        : IdentifierKind.NUMBER;
  }

  /**
   * Tells a record of a value that was withheld, so that de-identification finds it in other text
   * too. An answer such as "unknown" identifies nobody.
   */
  public void noteWithheld(IdentifierKind kind, String value, SubjectRecord record) {
    if (kind == IdentifierKind.BIRTH_DATE) {
      birthDatesIn(value).forEach(day -> record.birthDates().add(new DateTimeType(day.toString())));
    } else if (kind.isSecret() && !shapes.isAnswer(value)) {
      if (kind == IdentifierKind.NAME
          && StringUtils.countMatches(value, ' ') < MOST_WORDS_OF_A_NAME) {
        record.secrets().addName(shapes.withoutAnswers(value));
      } else {
        record.secrets().add(value);
      }
    }
  }

  /** Every day that a typed birth date may stand for, since any of them gives it away. */
  public static Set<LocalDate> birthDatesIn(String typed) {
    return BirthDateParser.daysIn(typed);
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
}
