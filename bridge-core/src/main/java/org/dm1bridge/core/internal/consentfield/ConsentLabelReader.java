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
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.NO_OBJECTION;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.OBJECT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.OBJECTION;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.OBJECTS;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.OPT_OUT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.REFUSAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.RIGHT;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.SIDE_TOPIC;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.STUDY;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.TAKING_PART;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.USE;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning.WITHDRAWAL;
import static org.dm1bridge.core.internal.consentfield.ConsentWords.fold;

import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.consentfield.ConsentWords.Meaning;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Certainty;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.jspecify.annotations.Nullable;

/** Reads what a label, a field name or the text of a choice asks about consent. Thread-safe. */
final class ConsentLabelReader {
  private static final Pattern SENTENCE_END = Pattern.compile("[.?!](?=\\s+\\p{Lu})|[。？]");

  /** A name such as DM-SCOPE at the end of a question. */
  private static final Pattern ACRONYM =
      Pattern.compile("\\p{Lu}[\\p{Lu}\\d][\\w+/-]{0,20}+\\W{0,5}+$");

  private static final int LONGEST_LABEL = 2_000;
  private static final int WORDS_NEGATED = 3;
  private static final Meaning[] EXPECTED = {
    CONSENT, ALLOW, WITHDRAWAL, REFUSAL, OPT_OUT, TAKING_PART, STUDY, NOT, OBJECT, FILLER
  };

  /** What a text asks, and how surely it means the study as a whole. */
  record Reading(Role role, Certainty certainty) {}

  private final ConsentWords words;

  ConsentLabelReader(ConsentWords words) {
    this.words = words;
  }

  /** The part of a label that asks the question, folded. */
  String questionIn(String label) {
    return withoutAside(fold(askingSentence(label)));
  }

  /** What a question's label asks, or else its name. Null if neither speaks of consent. */
  @Nullable Reading read(ConsentQuestion question) {
    String sentence = askingSentence(question.label());
    String label = withoutAside(fold(sentence));
    Reading reading = read(label, ACRONYM.matcher(sentence).find(), question);
    return reading != null ? reading : readName(label, question);
  }

  /** A long label ends with its question, so this is its last sentence that speaks of consent. */
  private String askingSentence(String label) {
    List<String> sentences = List.of(SENTENCE_END.split(StringUtils.right(label, LONGEST_LABEL)));
    for (int i = sentences.size() - 1; i >= 0 && sentences.size() > 1; i--) {
      String sentence = fold(sentences.get(i));
      if (words.has(sentence, CONSENT, AGREE, REFUSAL, OPT_OUT, NO_OBJECTION)
          || (words.has(sentence, WITHDRAWAL) && !words.has(sentence, RIGHT))) {
        return sentences.get(i);
      }
    }
    return StringUtils.right(label, LONGEST_LABEL);
  }

  private String withoutAside(String label) {
    String start = words.before(label, ASIDE);
    return words.has(start, CONSENT, AGREE, WITHDRAWAL, REFUSAL, OPT_OUT, NO_OBJECTION)
        ? start
        : label;
  }

  /** What a folded text asks, or null. An acronym in it may be the name of the study. */
  @Nullable Reading read(String text, boolean hasAcronym, ConsentQuestion question) {
    boolean consent =
        words.has(text, CONSENT)
            || (words.has(text, AGREE) && words.has(text, TAKING_PART))
            || (words.has(text, ALLOW) && (words.has(text, DATA) || isBarePermission(text)));
    if (words.has(text, WITHDRAWAL) && words.has(text, RIGHT)) {
      // "I understand that I may withdraw" withdraws nothing.
      String start = words.before(words.before(text, RIGHT), WITHDRAWAL);
      return words.has(start, CONSENT, AGREE, NO_OBJECTION)
          ? read(start, hasAcronym, question)
          : null;
    }
    if (words.has(text, WITHDRAWAL)) {
      Certainty certainty =
          consent ? certaintyOf(text, hasAcronym, question) : certaintyOfWithdrawal(text, question);
      // "Consent given and not withdrawn" asks whether it stands.
      return certainty == null
          ? null
          : new Reading(isNegated(text, WITHDRAWAL) ? Role.CONSENT : Role.WITHDRAWAL, certainty);
    }
    String rest = words.besideNoObjection(text);
    if (rest != null && !words.has(rest, REFUSAL, OPT_OUT)) {
      if (words.has(rest, CONSENT)) {
        return read(rest, hasAcronym, question);
      }
      if (!words.has(text, CONSENT)) {
        return readNoObjection(text, rest, hasAcronym, question);
      }
    }
    if (words.has(text, OBJECTS, OBJECTION)
        && !consent
        && !words.has(text, STUDY, TAKING_PART, OPT_OUT)
        && isBare(words.without(text, OBJECTS, OBJECTION, FILLER))) {
      boolean negated = words.has(words.without(text, FILLER), NOT);
      return new Reading(
          Role.REFUSAL, negated ? Certainty.POSSIBLE : certaintyOfBareObjection(text, question));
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
        // In a phrase that the table lacks, the "not" may belong to another word.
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
    boolean asksPermission =
        (words.has(text, SIDE_TOPIC, CONTACT)
                ? words.has(text, AGREE) || words.has(fold(question.form()), CONSENT)
                : words.has(text, ALLOW) && words.has(text, STUDY))
            && question.type() != ConsentQuestion.Type.TEXT
            && question.type() != ConsentQuestion.Type.DATE;
    return asksPermission ? new Reading(Role.CONSENT, Certainty.POSSIBLE) : null;
  }

  /** "Does not object" asks for consent, if it is the study that the subject might object to. */
  private @Nullable Reading readNoObjection(
      String text, String rest, boolean hasAcronym, ConsentQuestion question) {
    if (words.has(rest, STUDY, TAKING_PART) && !words.has(rest, NOT)) {
      return new Reading(Role.CONSENT, certaintyOf(rest, hasAcronym, question));
    }
    if (isBare(rest) && !words.has(rest, NOT)) {
      return new Reading(Role.CONSENT, certaintyOfBareObjection(text, question));
    }
    return words.has(text, OPT_OUT, STUDY, SIDE_TOPIC, CONTACT)
        ? new Reading(Role.CONSENT, Certainty.POSSIBLE)
        : null;
  }

  /** "Opposition" alone may be the thumb's, unless the field or its form is about consent. */
  private Certainty certaintyOfBareObjection(String text, ConsentQuestion question) {
    String around = fold(question.form() + " " + question.name());
    return (words.has(text, OBJECTS, OPT_OUT) || words.has(around, CONSENT))
            && !words.has(around, SIDE_TOPIC, CONTACT, CLINICAL)
        ? Certainty.PLAIN
        : Certainty.POSSIBLE;
  }

  /** "Permission for the study obtained" is a consent question. "Agree" alone is not. */
  private boolean isBarePermission(String text) {
    String rest = words.without(text, ALLOW);
    return !rest.isEmpty() && isBare(rest);
  }

  /** Whether the study stands beside its samples, as in "to the registry and the biobank". */
  boolean includesMaterial(String text) {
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
    String[] near =
        ArrayUtils.addAll(
            ArrayUtils.subarray(before, before.length - WORDS_NEGATED, before.length),
            ArrayUtils.subarray(from, 0, WORDS_NEGATED + 1));
    return words.has(String.join(" ", near), NOT);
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
  private @Nullable Certainty certaintyOfWithdrawal(String text, ConsentQuestion question) {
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

  /** Whether the text says nothing beyond consent, the study and who and when. */
  boolean isBare(String text) {
    return words.without(text, EXPECTED).isEmpty();
  }
}
