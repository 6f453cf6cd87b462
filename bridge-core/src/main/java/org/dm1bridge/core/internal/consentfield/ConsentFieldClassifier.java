package org.dm1bridge.core.internal.consentfield;

import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.ALLOW;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.CLINICAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.COMPLETION;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.CONSENT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.CONTACT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.DATA;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.DETAIL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.ERASURE;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.MANNER;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.NOT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.NO_OBJECTION;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.ONWARD;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.OPT_OUT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.REFUSAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.SIDE_TOPIC;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.STUDY;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.TAKING_PART;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.USE;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.WITHDRAWAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.YES;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.fold;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.consentfield.ConsentLabelReader.Reading;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Certainty;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.jspecify.annotations.Nullable;

/** Judges whether a question records consent, and what each of its choices says. Thread-safe. */
public final class ConsentFieldClassifier {

  private final ConsentWords words;
  private final ConsentLabelReader labels;
  private final StanceReader answers;

  public ConsentFieldClassifier(ConsentWords words, StanceReader answers) {
    this.words = words;
    this.answers = answers;
    labels = new ConsentLabelReader(words);
  }

  /** The question as the study declares it, whatever its wording. */
  public ConsentField declare(ConsentQuestion question, Role role) {
    return field(question, new Reading(role, Certainty.PLAIN));
  }

  /** What the question records, or null if it has nothing to do with consent. */
  public @Nullable ConsentField classify(ConsentQuestion question) {
    Reading reading = labels.read(question);
    String label = labels.questionIn(question.label());
    if (reading == null
        || (reading.certainty() == Certainty.POSSIBLE
            && words.is(label, ConsentWords.Meaning.OBJECTION))) {
      Reading byChoices = readChoices(label, question);
      if (byChoices != null) {
        return field(question, byChoices);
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
    boolean plain = reading.certainty() == Certainty.PLAIN;
    return field(question, plain ? new Reading(reading.role(), Certainty.DETAIL) : reading);
  }

  /** A label such as "Please choose" leaves it to choices such as "I consent". */
  private @Nullable Reading readChoices(String label, ConsentQuestion question) {
    for (String choice : question.choices()) {
      String text = labels.questionIn(choice);
      Reading reading =
          words.has(text, CONSENT, TAKING_PART, NO_OBJECTION)
              ? labels.read(text, false, question)
              : null;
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
      case TEXT -> labels.isBare(label);
      case CHOICE ->
          question.choices().stream().anyMatch(answers::isYesOrNo)
              || (reading.role() == Role.WITHDRAWAL
                  && !question.choices().isEmpty()
                  && words.has(label, CONSENT, STUDY));
      default -> true;
    };
  }

  /** A question with a choice such as "Withdrew consent", or null. */
  private @Nullable ConsentField outcomeField(String label, ConsentQuestion question) {
    Map<String, Stance> plain = new HashMap<>();
    Map<String, Stance> possible = new HashMap<>();
    ConsentQuestion formAlone =
        new ConsentQuestion(question.form(), "", "", ConsentQuestion.Type.TEXT, List.of());
    for (String choice : question.choices()) {
      String text = fold(choice);
      if (!words.has(text, WITHDRAWAL, REFUSAL, OPT_OUT, CONSENT, NOT, ERASURE)) {
        continue;
      }
      if (words.has(text, DATA) && words.has(text, USE)) {
        String rest = StringUtils.normalizeSpace(words.without(text, ONWARD));
        // In "no further use" the word is part of the negation.
        text = words.has(rest, NOT) == words.has(text, NOT) ? rest : text;
      }
      // "Declined" under the label "Participation" says what is declined.
      boolean needsLabel =
          words.has(label, TAKING_PART) && labels.isBare(label) && labels.isBare(text);
      Reading reading = labels.read(needsLabel ? label + " " + text : text, false, formAlone);
      if (reading == null || reading.role() == Role.CONSENT) {
        continue;
      }
      boolean withdrew = reading.role() == Role.WITHDRAWAL;
      boolean aboutStatus = labels.isBare(words.without(label, DETAIL, MANNER, COMPLETION));
      boolean explicit = words.has(text, CONSENT, ALLOW, TAKING_PART, STUDY);
      if (explicit || aboutStatus) {
        // Withdrawn consent ends everything, even where it is given as the reason for something.
        boolean sure =
            !words.has(label, SIDE_TOPIC, CONTACT)
                && ((withdrew && words.has(text, CONSENT, ALLOW))
                    ? !words.has(text, SIDE_TOPIC, CONTACT, CLINICAL)
                        || labels.includesMaterial(text)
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
