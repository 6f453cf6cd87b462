package org.dm1bridge.core.internal.consentfield;

import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.AGREE;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.ALLOW;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.AND;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.ASIDE;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.CLINICAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.COMPLETION;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.CONSENT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.CONTACT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.DATA;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.DETAIL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.ERASURE;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.FILLER;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.IN;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.MANNER;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.MATERIAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.NOT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.OBJECT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.OPT_OUT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.REFUSAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.RIGHT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.SIDE_TOPIC;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.STUDY;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.TAKING_PART;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.USE;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.WITHDRAWAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.YES;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.fold;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Certainty;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.jspecify.annotations.Nullable;

/** Judges by its label, name, form and choices whether a question records consent. Thread-safe. */
public final class ConsentFieldClassifier {
  private static final Pattern SENTENCE_END = Pattern.compile("[.?!](?=\\s+\\p{Lu})|[。？]");

  /** A name such as DM-SCOPE at the end of a question. */
  private static final Pattern ACRONYM =
      Pattern.compile("\\p{Lu}[\\p{Lu}\\d][\\w+/-]{0,20}+\\W{0,5}+$");

  private static final int LONGEST_LABEL = 2_000;
  private static final int WORDS_NEGATED = 3;

  private record Reading(Role role, Certainty certainty) {}

  private final ConsentWords words;
  private final StanceReader answers;

  public ConsentFieldClassifier(ConsentWords words, StanceReader answers) {
    this.words = words;
    this.answers = answers;
  }

  /** The question as the study declares it, whatever its wording. */
  public ConsentField declare(ConsentQuestion question, Role role) {
    return field(question, new Reading(role, Certainty.PLAIN));
  }

  /** What the question records, or null if it has nothing to do with consent. */
  public @Nullable ConsentField classify(ConsentQuestion question) {
    String sentence = askingSentence(question.label());
    String label = withoutAside(fold(sentence));
    Reading reading = read(label, ACRONYM.matcher(sentence).find(), question);
    if (reading == null) {
      reading = readName(label, question);
    }
    if (reading == null) {
      reading = readChoices(label, question);
      if (reading != null) {
        return field(question, reading);
      }
    } else if (reading.certainty() == Certainty.PLAIN
        && (question.type() == ConsentQuestion.Type.CHECKBOX
            || isAnswerable(label, question, reading))) {
      return field(question, reading);
    }
    ConsentField outcome = outcomeField(label, question);
    if (outcome != null || reading == null) {
      return outcome;
    }
    return field(
        question,
        reading.certainty() == Certainty.PLAIN
            ? new Reading(reading.role(), Certainty.DETAIL)
            : reading);
  }

  /** A long label ends with its question, so this is its last sentence that speaks of consent. */
  private String askingSentence(String label) {
    List<String> sentences = List.of(SENTENCE_END.split(StringUtils.right(label, LONGEST_LABEL)));
    for (int i = sentences.size() - 1; i >= 0 && sentences.size() > 1; i--) {
      String sentence = fold(sentences.get(i));
      if (words.has(sentence, CONSENT, AGREE, REFUSAL, OPT_OUT)
          || (words.has(sentence, WITHDRAWAL) && !words.has(sentence, RIGHT))) {
        return sentences.get(i);
      }
    }
    return StringUtils.right(label, LONGEST_LABEL);
  }

  private String withoutAside(String label) {
    String start = words.before(label, ASIDE);
    return words.has(start, CONSENT, AGREE, WITHDRAWAL, REFUSAL, OPT_OUT) ? start : label;
  }

  private @Nullable Reading read(String text, boolean hasAcronym, ConsentQuestion question) {
    boolean consent =
        words.has(text, CONSENT)
            || (words.has(text, AGREE) && words.has(text, TAKING_PART))
            || (words.has(text, ALLOW) && (words.has(text, DATA) || isBareLeave(text)));
    if (words.has(text, WITHDRAWAL) && words.has(text, RIGHT)) {
      // "I understand that I may withdraw" withdraws nothing.
      String rest = words.before(words.before(text, RIGHT), WITHDRAWAL);
      return words.has(rest, CONSENT, AGREE) ? read(rest, hasAcronym, question) : null;
    }
    if (words.has(text, WITHDRAWAL)) {
      Certainty certainty =
          consent ? certaintyOf(text, hasAcronym, question) : certaintyOfLeaving(text, question);
      // "Consent given and not withdrawn" asks whether it stands.
      return certainty == null
          ? null
          : new Reading(isNegated(text, WITHDRAWAL) ? Role.CONSENT : Role.WITHDRAWAL, certainty);
    }
    if (words.has(text, DATA) && !words.has(text, RIGHT) && !consent) {
      if (words.has(text, ERASURE)) {
        return new Reading(
            Role.WITHDRAWAL,
            isBare(words.without(text, ERASURE)) ? Certainty.PLAIN : Certainty.POSSIBLE);
      }
      if (isNegated(text, USE)) {
        return new Reading(
            Role.REFUSAL, isBare(words.without(text, USE)) ? Certainty.PLAIN : Certainty.POSSIBLE);
      }
    }
    String objecting = words.without(text, CONSENT);
    if (words.has(objecting, REFUSAL, OPT_OUT)) {
      if (consent
          || words.has(text, TAKING_PART, OPT_OUT)
          || (words.has(text, STUDY)
              && !words.has(text, CLINICAL)
              && (words.has(text, USE) || words.has(words.without(text, DATA), STUDY)))) {
        boolean negated = isNegated(objecting, REFUSAL) || isNegated(objecting, OPT_OUT);
        // An objection that was not raised is no consent, and a blank is no objection.
        return negated && !consent
            ? new Reading(Role.CONSENT, Certainty.POSSIBLE)
            : new Reading(
                negated ? Role.CONSENT : Role.REFUSAL, certaintyOf(text, hasAcronym, question));
      }
      return null;
    }
    if (consent) {
      boolean negated = isNegated(text, CONSENT) || isNegated(text, AGREE);
      return new Reading(
          negated ? Role.REFUSAL : Role.CONSENT, certaintyOf(text, hasAcronym, question));
    }
    boolean asksLeave =
        (words.has(text, SIDE_TOPIC, CONTACT)
                ? words.has(text, AGREE) || words.has(fold(question.form()), CONSENT)
                : words.has(text, ALLOW) && words.has(text, STUDY))
            && question.type() != ConsentQuestion.Type.TEXT
            && question.type() != ConsentQuestion.Type.DATE;
    return asksLeave ? new Reading(Role.CONSENT, Certainty.POSSIBLE) : null;
  }

  /** "Permission for the study obtained" asks for nothing else, as "Agree" alone does not. */
  private boolean isBareLeave(String text) {
    String rest = words.without(text, ALLOW);
    return !rest.isEmpty() && isBare(rest);
  }

  /** Whether the study stands beside its samples, as in "to the registry and the biobank". */
  private boolean includesMaterial(String text) {
    String rest = words.without(text, MATERIAL);
    return words.has(text, AND)
        && !words.has(rest, SIDE_TOPIC, CONTACT, CLINICAL)
        && (words.has(text, WITHDRAWAL) || words.has(words.without(rest, DATA), STUDY))
        && words.split(text, AND).stream()
            .anyMatch(part -> words.has(part, STUDY) && !words.has(part, MATERIAL));
  }

  /** Whether a word for "not" stands close to the first word of this meaning. */
  private boolean isNegated(String text, Meaning meaning) {
    if (!words.has(text, meaning)) {
      return false;
    }
    String start = words.before(text, meaning);
    String[] before = start.split(" ", -1);
    String[] from = text.substring(start.length()).strip().split(" ", -1);
    return words.has(
        String.join(
                " ",
                Arrays.copyOfRange(
                    before, Math.max(0, before.length - WORDS_NEGATED), before.length))
            + " "
            + String.join(" ", Arrays.copyOf(from, Math.min(from.length, WORDS_NEGATED + 1))),
        NOT);
  }

  /** How sure it is that a text which speaks of consent means the study as a whole. */
  private Certainty certaintyOf(String text, boolean hasAcronym, ConsentQuestion question) {
    // "To take part and to give blood" is a consent to take part.
    String first = words.before(text, AND);
    boolean takingPart =
        words.has(first, TAKING_PART) && !words.has(first, SIDE_TOPIC, CONTACT, CLINICAL);
    if (!takingPart && !includesMaterial(text) && words.has(text, SIDE_TOPIC, CONTACT, CLINICAL)) {
      return Certainty.POSSIBLE;
    }
    boolean statement = words.has(text, TAKING_PART) && words.has(text, AND);
    if (asksDetail(text, question) && !statement) {
      return Certainty.DETAIL;
    }
    String name = fold(question.name());
    // Without a word for consent, "refuses to take part in lessons" is about the lessons.
    String activity = words.after(words.after(text, TAKING_PART), IN);
    if (!words.has(text, CONSENT, STUDY)
        && !hasAcronym
        && !isBare(words.without(activity, AGREE))) {
      return Certainty.POSSIBLE;
    }
    if (words.has(text, TAKING_PART, STUDY)) {
      return words.has(name, SIDE_TOPIC) ? Certainty.POSSIBLE : Certainty.PLAIN;
    }
    String form = fold(question.form());
    if (words.has(name, SIDE_TOPIC, CONTACT)
        || words.has(words.before(form, AND), SIDE_TOPIC, CLINICAL)) {
      return Certainty.POSSIBLE;
    }
    // An unknown object may be a side topic, unless it looks like the study's name.
    String object = words.after(words.after(text, CONSENT), OBJECT);
    return isBare(object) || hasAcronym || (words.has(name, CONSENT) && isBare(name))
        ? Certainty.PLAIN
        : Certainty.POSSIBLE;
  }

  private boolean asksDetail(String text, ConsentQuestion question) {
    return words.has(text, DETAIL)
        || (question.type() != ConsentQuestion.Type.YES_NO && words.has(text, MANNER));
  }

  /** The same for a withdrawal that does not mention consent, or null if it is a clinical one. */
  private @Nullable Certainty certaintyOfLeaving(String text, ConsentQuestion question) {
    String form = fold(question.form());
    boolean fromStudy = words.has(text, STUDY, TAKING_PART);
    if (words.has(text, CLINICAL) || (!fromStudy && words.has(form, CLINICAL))) {
      return null;
    }
    if (!fromStudy && !isBare(words.without(text, DETAIL, MANNER, SIDE_TOPIC, CONTACT))) {
      return words.has(form, CONSENT, WITHDRAWAL) ? Certainty.POSSIBLE : null;
    }
    if (asksDetail(text, question)) {
      return Certainty.DETAIL;
    }
    boolean doubtful =
        words.has(text + " " + fold(question.name()), SIDE_TOPIC, CONTACT)
            || words.has(form, SIDE_TOPIC)
            || (words.has(form, COMPLETION) && !words.has(fold(question.name()), CONSENT));
    return doubtful ? Certainty.POSSIBLE : Certainty.PLAIN;
  }

  /** A name counts where the label says nothing, as in a language that the table lacks. */
  private @Nullable Reading readName(String label, ConsentQuestion question) {
    String name = fold(question.name());
    if (!words.has(name, CONSENT, WITHDRAWAL, OPT_OUT) || words.has(label, CLINICAL, RIGHT)) {
      return null;
    }
    Reading reading = read(name, false, question);
    if (reading == null || reading.certainty() != Certainty.PLAIN) {
      return reading;
    }
    if (words.has(label, SIDE_TOPIC, CONTACT)) {
      return new Reading(reading.role(), Certainty.POSSIBLE);
    }
    boolean sure = isBare(name) && !asksDetail(label, question) && !words.has(label, NOT);
    return sure ? reading : new Reading(reading.role(), Certainty.DETAIL);
  }

  /** A label such as "Please choose" leaves it to choices such as "I consent". */
  private @Nullable Reading readChoices(String label, ConsentQuestion question) {
    for (String choice : question.choices()) {
      String text = withoutAside(fold(askingSentence(choice)));
      Reading reading = words.has(text, CONSENT, TAKING_PART) ? read(text, false, question) : null;
      if (reading != null
          && reading.role() == Role.CONSENT
          && reading.certainty() == Certainty.PLAIN
          && answers.read(Role.CONSENT, choice) == Stance.GIVEN) {
        return words.has(label, SIDE_TOPIC, CONTACT, CLINICAL, DETAIL)
            ? new Reading(Role.CONSENT, Certainty.POSSIBLE)
            : reading;
      }
    }
    return null;
  }

  /** Whether the answers can be read as yes or no, which "Written" and a nurse's name cannot. */
  private boolean isAnswerable(String label, ConsentQuestion question, Reading reading) {
    return switch (question.type()) {
      case TEXT -> isBare(label);
      case CHOICE ->
          question.choices().stream()
              .anyMatch(
                  choice ->
                      answers.isYesOrNo(choice)
                          || (reading.role() == Role.WITHDRAWAL
                              && words.has(label, CONSENT, STUDY)));
      default -> true;
    };
  }

  /** A question with a choice such as "Withdrew consent", or null. */
  private @Nullable ConsentField outcomeField(String label, ConsentQuestion question) {
    Map<String, Stance> plain = new HashMap<>();
    Map<String, Stance> possible = new HashMap<>();
    for (String choice : question.choices()) {
      String text = fold(choice);
      Reading reading =
          words.has(text, WITHDRAWAL, REFUSAL, OPT_OUT, CONSENT, NOT, ERASURE)
              ? read(
                  // "Declined" under the label "Participation" says what is declined.
                  words.has(label, TAKING_PART) && isBare(label) && isBare(text)
                      ? label + " " + text
                      : text,
                  false,
                  new ConsentQuestion(
                      question.form(), "", "", ConsentQuestion.Type.TEXT, List.of()))
              : null;
      if (reading == null || reading.role() == Role.CONSENT) {
        continue;
      }
      boolean withdrew = reading.role() == Role.WITHDRAWAL;
      boolean aboutStatus = isBare(words.without(label, DETAIL, MANNER, COMPLETION));
      boolean explicit = words.has(text, CONSENT, ALLOW, TAKING_PART, STUDY);
      if (explicit || aboutStatus) {
        // Withdrawn consent ends everything, even where it is given as the reason for something.
        boolean sure =
            !words.has(label, SIDE_TOPIC, CONTACT)
                && ((withdrew && words.has(text, CONSENT, ALLOW))
                    ? !words.has(text, SIDE_TOPIC, CONTACT, CLINICAL) || includesMaterial(text)
                    : reading.certainty() == Certainty.PLAIN
                        && (aboutStatus || words.has(text, TAKING_PART)));
        (sure ? plain : possible).put(choice, withdrew ? Stance.WITHDRAWN : Stance.REFUSED);
      }
    }
    if (plain.isEmpty() && possible.isEmpty()) {
      return null;
    }
    return plain.isEmpty()
        ? new ConsentField(question, Role.OUTCOME, Certainty.POSSIBLE, possible)
        : new ConsentField(question, Role.OUTCOME, Certainty.PLAIN, plain);
  }

  /** Whether the text says nothing beyond consent, the study and who and when. */
  private boolean isBare(String text) {
    return words
        .without(
            text,
            CONSENT,
            ALLOW,
            WITHDRAWAL,
            REFUSAL,
            OPT_OUT,
            TAKING_PART,
            STUDY,
            NOT,
            OBJECT,
            FILLER)
        .isEmpty();
  }

  private ConsentField field(ConsentQuestion question, Reading reading) {
    Map<String, Stance> choices = new HashMap<>();
    for (String choice : question.choices()) {
      Stance stance = answers.read(reading.role(), choice);
      // A ticked box without a yes or no of its own affirms the question.
      boolean ticked =
          question.type() == ConsentQuestion.Type.CHECKBOX && stance == Stance.UNREADABLE;
      String text = fold(choice);
      boolean sideTopicAlone =
          reading.role() == Role.CONSENT
              && reading.certainty() == Certainty.PLAIN
              && words.has(text, SIDE_TOPIC, CONTACT)
              && !words.has(words.before(text, SIDE_TOPIC), TAKING_PART, STUDY)
              && !words.has(words.before(text, SIDE_TOPIC), YES);
      if (sideTopicAlone) {
        stance =
            question.type() == ConsentQuestion.Type.CHECKBOX
                ? Stance.SILENT
                : stance == Stance.GIVEN || stance == Stance.UNREADABLE ? Stance.UNDECIDED : stance;
      } else if (ticked || (stance == Stance.UNREADABLE && reading.role() != Role.CONSENT)) {
        stance = StanceReader.affirming(reading.role());
      } else if (stance == Stance.UNREADABLE) {
        stance = Stance.UNDECIDED;
      }
      choices.put(choice, stance);
    }
    return new ConsentField(question, reading.role(), reading.certainty(), choices);
  }
}
