package org.dm1bridge.core.internal.consentfield;

import java.util.regex.Pattern;
import org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;

/** Reads what a choice or a typed answer to a consent question says. Thread-safe. */
public final class StanceReader {
  private static final Pattern DATE = Pattern.compile("\\d{1,4} \\d{1,2} \\d{1,4}.*");
  private static final Pattern CHOICE_NUMBER = Pattern.compile("^\\d+ (?=\\p{L})");

  private static final Pattern CLAUSE_END = Pattern.compile("[,;:(/.]|\\s[-–—]\\s");

  private final ConsentWords words;

  public StanceReader(ConsentWords words) {
    this.words = words;
  }

  /** What a yes, or a date, says. */
  static Stance affirming(Role role) {
    return switch (role) {
      case CONSENT -> Stance.GIVEN;
      case REFUSAL -> Stance.REFUSED;
      case WITHDRAWAL -> Stance.WITHDRAWN;
      case OUTCOME -> Stance.SILENT;
    };
  }

  public boolean isYesOrNo(String answer) {
    Stance stance = read(Role.CONSENT, answer);
    return stance == Stance.GIVEN || stance == Stance.REFUSED || stance == Stance.WITHDRAWN;
  }

  public Stance read(Role role, String answer) {
    String text = CHOICE_NUMBER.matcher(ConsentWords.fold(answer)).replaceFirst("");
    Stance denying = role == Role.CONSENT ? Stance.REFUSED : Stance.SILENT;
    if (text.isEmpty() || words.startsWith(text, Meaning.NOT_APPLICABLE)) {
      return Stance.SILENT;
    }
    if (DATE.matcher(text).matches()) {
      return affirming(role);
    }
    if (text.chars().allMatch(c -> c == ' ' || Character.isDigit(c))
        && (text.length() > 1 || answer.strip().startsWith("-"))) {
      return Stance.UNREADABLE;
    }
    if (words.has(text, Meaning.WITHDRAWAL) && !words.has(text, Meaning.RIGHT, Meaning.NOT)) {
      return Stance.WITHDRAWN;
    }
    if (words.has(text, Meaning.UNCLEAR)) {
      return Stance.UNDECIDED;
    }
    if (saysNoObjection(answer, text)) {
      return role == Role.CONSENT ? Stance.GIVEN : Stance.SILENT;
    }
    // The Italian "si oppone" starts with a word for yes.
    if (words.is(text, Meaning.OBJECTION)
        || (words.startsWith(text, Meaning.OBJECTS) && words.besideNoObjection(text) == null)) {
      return Stance.REFUSED;
    }
    if (words.startsWith(text, Meaning.NO)) {
      return denying;
    }
    // "Yes, but not to the biobank" is a yes, and "Given: not yet signed" was caught as unclear.
    if (words.startsWith(text, Meaning.YES)) {
      return affirming(role);
    }
    String statement = words.before(text, Meaning.AND);
    boolean negated = words.has(statement, Meaning.NOT);
    if (negated && words.has(statement, Meaning.WITHDRAWAL)) {
      return role == Role.CONSENT ? Stance.GIVEN : Stance.SILENT;
    }
    if (words.has(statement, Meaning.REFUSAL, Meaning.OPT_OUT)
        && !words.is(text, Meaning.CONSENT)) {
      return negated ? Stance.SILENT : Stance.REFUSED;
    }
    if (words.has(text, Meaning.CONSENT, Meaning.AGREE)) {
      return negated ? Stance.REFUSED : role == Role.CONSENT ? Stance.GIVEN : Stance.SILENT;
    }
    return negated ? denying : Stance.UNREADABLE;
  }

  /** "No objection" is no refusal. "No, objection" is one, so the clauses are read apart. */
  private boolean saysNoObjection(String answer, String text) {
    String rest = words.besideNoObjection(text);
    return rest != null
        && !words.has(rest, Meaning.REFUSAL, Meaning.OPT_OUT, Meaning.NOT)
        && !words.startsWith(rest, Meaning.YES)
        && !words.has(rest, Meaning.NO)
        && CLAUSE_END
            .splitAsStream(answer)
            .anyMatch(clause -> words.besideNoObjection(ConsentWords.fold(clause)) != null);
  }
}
