package org.dm1bridge.core.spi.privacy;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.internal.consentfield.ConsentFieldClassifier;
import org.dm1bridge.core.internal.consentfield.ConsentWords;
import org.dm1bridge.core.internal.consentfield.StanceReader;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Certainty;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentState;
import org.hl7.fhir.r4.model.DateTimeType;
import org.jspecify.annotations.Nullable;

/**
 * The consent questions of one source that no mapping table ties to a Consent. Their answers stay
 * ordinary answers. A refusal or withdrawal also becomes a derived Consent, so that the gate obeys
 * it and a sync can pass it on. Thread-safe.
 */
public final class ConsentFields {
  /** A subject's answer: the label of a choice, 1 or 0, an ISO 8601 date, or what was typed. */
  public record Answer(ConsentField field, String text) {}

  private static final Pattern ISO_DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");
  private static final Comparator<String> NATURALLY =
      ((Comparator<String>) NaturalOrder::compare).thenComparing(Comparator.naturalOrder());

  /**
   * The part of an item's redcap-field extension that has the code of a choice which, as a person
   * said, is no refusal.
   */
  public static final String NO_REFUSAL = "no-refusal";

  private static final String SCOPES = "http://terminology.hl7.org/CodeSystem/consentscope";
  private static final Comparator<ConsentField> SUREST_FIRST =
      Comparator.comparing(ConsentField::certainty).thenComparing(ConsentField::role);

  private final Study study;
  private final @Nullable Readings readings;
  private final StanceReader answers;
  private final ConsentFieldClassifier classifier;
  private final Memoizer<ConsentQuestion, Optional<ConsentField>> classified =
      new Memoizer<>(this::classify);
  private final Memoizer<String, Boolean> yesOrNo;

  /** The questions that were made up to judge a term, and that the report does not name. */
  private final Memoizer<ConsentQuestion, Optional<ConsentField>> unlisted;

  private final Set<String> confirmed = ConcurrentHashMap.newKeySet();
  private final Map<String, ConsentField> found = new ConcurrentSkipListMap<>(NATURALLY);
  private final Map<String, Integer> refusals = new ConcurrentHashMap<>();

  /** What questions' wording was taken for. Runs with the same tables may share it. Thread-safe. */
  public static final class Readings {
    private final Map<ConsentQuestion, Optional<ConsentField>> known = new ConcurrentHashMap<>();
  }

  public ConsentFields(Study study, MappingFiles files) {
    this(study, files, null);
  }

  /** The same, without reading again what an earlier run has read. */
  public ConsentFields(Study study, MappingFiles files, @Nullable Readings readings) {
    this.study = study;
    this.readings = readings;
    ConsentWords words = new ConsentWords(files);
    answers = new StanceReader(words);
    yesOrNo = new Memoizer<>(answers::isYesOrNo);
    classifier = new ConsentFieldClassifier(words, answers);
    unlisted = new Memoizer<>(question -> Optional.ofNullable(classifier.classify(question)));
    confirmed.addAll(study.consentFields().keySet());
  }

  /** What a question of the source records, or null if it has nothing to do with consent. */
  public @Nullable ConsentField recognise(ConsentQuestion question) {
    return classified.get(question).orElse(null);
  }

  private Optional<ConsentField> classify(ConsentQuestion question) {
    ConsentField field =
        switch (study.consentFields().getOrDefault(keyOf(question), "")) {
          case "consent" -> classifier.declare(question, Role.CONSENT);
          case "refusal" -> classifier.declare(question, Role.REFUSAL);
          case "withdrawal" -> classifier.declare(question, Role.WITHDRAWAL);
          case "ignore" -> null;
          default -> byWording(question);
        };
    if (field != null) {
      found.merge(question.name(), field, BinaryOperator.minBy(SUREST_FIRST));
    }
    return Optional.ofNullable(field);
  }

  private @Nullable ConsentField byWording(ConsentQuestion question) {
    return readings == null
        ? classifier.classify(question)
        : readings
            .known
            .computeIfAbsent(question, unread -> Optional.ofNullable(classifier.classify(unread)))
            .orElse(null);
  }

  /** The question in a role that a field map gives it, whatever its wording. */
  public ConsentField declare(ConsentQuestion question, Role role) {
    return classifier.declare(question, role);
  }

  /** Has the report name a question as one that a person declared, and that is obeyed. */
  public void confirm(ConsentField field) {
    found.put(field.question().name(), field);
    confirmed.add(keyOf(field.question()));
  }

  /** What an answer's own words say to a question in this role. */
  public Stance read(Role role, String answer) {
    return answers.read(role, answer);
  }

  /** What the gate makes of an answer, were its question plain. */
  public Stance obeyed(Answer answer) {
    Stance stance = stanceOf(answer);
    // Not knowing whether a subject withdrew is worse than a consent that is still pending.
    boolean unknownEnd = stance == Stance.UNDECIDED && answer.field().role() != Role.CONSENT;
    return unknownEnd ? Stance.UNREADABLE : stance;
  }

  /** A term in a variable as an answer, if it says by itself that consent was withdrawn. */
  public @Nullable Answer withdrawalIn(String variable, String term) {
    ConsentField field =
        unlisted
            .get(new ConsentQuestion("", "", variable, ConsentQuestion.Type.CHOICE, List.of(term)))
            .orElse(null);
    return field != null && field.isPlain() && field.choices().get(term) == Stance.WITHDRAWN
        ? new Answer(field, term)
        : null;
  }

  /** Whether a typed answer reads as a yes or a no. */
  public boolean isYesOrNo(String answer) {
    return yesOrNo.get(answer);
  }

  /** Whether no question so far bears on consent, plainly or not. */
  public boolean isEmpty() {
    return found.isEmpty();
  }

  /**
   * Passes a subject's answers on to the gate. Any plain refusal or withdrawal counts, whatever the
   * other answers say.
   *
   * @return whether the subject plainly gave consent
   */
  public boolean apply(List<Answer> given, SubjectRecord record) {
    Set<Stance> stances = EnumSet.noneOf(Stance.class);
    given.stream()
        .filter(answer -> !answer.field().isPlain() && isNo(stanceOf(answer)))
        .filter(
            answer -> answer.field().certainty() == Certainty.POSSIBLE || isAboutWithdrawal(answer))
        .map(answer -> answer.field().question().name())
        .distinct()
        .forEach(name -> notePossibleRefusal(name, record));
    for (Answer answer : given) {
      stances.add(answer.field().isPlain() ? obeyed(answer) : Stance.SILENT);
    }
    if (stances.contains(Stance.WITHDRAWN) && !stances.contains(Stance.REFUSED)) {
      addConsent(record, ConsentState.INACTIVE, withdrawalDay(given));
    } else if (stances.contains(Stance.REFUSED)) {
      addConsent(record, ConsentState.REJECTED, null);
    } else if (stances.contains(Stance.UNREADABLE)) {
      record.consentUnread("status");
    } else if (stances.contains(Stance.UNDECIDED) && !stances.contains(Stance.GIVEN)) {
      addConsent(record, ConsentState.PROPOSED, null);
    }
    return stances.contains(Stance.GIVEN);
  }

  private static boolean isNo(Stance stance) {
    return stance == Stance.REFUSED || stance == Stance.WITHDRAWN;
  }

  private static boolean isAboutWithdrawal(Answer answer) {
    return answer.field().role() == Role.WITHDRAWAL;
  }

  private Stance stanceOf(Answer answer) {
    ConsentField field = answer.field();
    if (!field.question().choices().isEmpty()) {
      Stance unlisted =
          field.role() == Role.OUTCOME ? Stance.SILENT : unlisted(answer.text(), field);
      return field.choices().getOrDefault(answer.text(), unlisted);
    }
    Stance stance = answers.read(field.role(), answer.text());
    // Whatever is written as the reason for a withdrawal tells of one.
    return stance == Stance.UNREADABLE && !field.isPlain() && isAboutWithdrawal(answer)
        ? Stance.WITHDRAWN
        : stance;
  }

  /** A value that is none of the choices says nothing for sure, unless it says "not applicable". */
  private Stance unlisted(String text, ConsentField field) {
    return answers.read(field.role(), text) == Stance.SILENT
            && text.chars().noneMatch(Character::isDigit)
        ? Stance.SILENT
        : Stance.UNREADABLE;
  }

  private void notePossibleRefusal(String field, SubjectRecord record) {
    refusals.merge(field, 1, Integer::sum);
    record.report(
        Finding.info(
                "possible-refusal",
                "This answer may be a refusal or a withdrawal, but the subject was not withheld for it.")
            .in(field));
  }

  private @Nullable DateTimeType withdrawalDay(List<Answer> given) {
    return given.stream()
        .filter(answer -> answer.field().isPlain() && isAboutWithdrawal(answer))
        .filter(answer -> ISO_DAY.matcher(answer.text()).matches())
        .map(answer -> Times.parse(answer.text().substring(0, 10), study.timezone()))
        .filter(Objects::nonNull)
        .min(Comparator.comparing(DateTimeType::getValueAsString))
        .orElse(null);
  }

  private static void addConsent(
      SubjectRecord record, ConsentState status, @Nullable DateTimeType withdrawn) {
    String id = record.idFor(new RowOrigin("", "", "", "Consent:" + status.toCode()));
    if (record.resolve("Consent/" + id) != null) {
      return;
    }
    Consent consent =
        new Consent()
            .setStatus(status)
            .setPatient(Fhir.reference(record.patient()))
            .setScope(new CodeableConcept(new Coding(SCOPES, "research", null)));
    consent.addExtension(Fhir.DERIVED, new BooleanType(true));
    if (withdrawn != null) {
      consent
          .addExtension()
          .setUrl(Fhir.extension("withdrawal-details"))
          .addExtension("date", withdrawn);
    }
    consent.setId(id);
    record.add(consent);
  }

  /** Names the questions that were found. Call it after the last subject, for the counts. */
  public void report(Consumer<Finding> findings) {
    List<ConsentField> plain = found.values().stream().filter(ConsentField::isPlain).toList();
    if (!plain.isEmpty()) {
      String names = plain.stream().map(ConsentFields::describe).collect(Collectors.joining(", "));
      boolean declared =
          plain.stream().allMatch(field -> confirmed.contains(keyOf(field.question())));
      findings.accept(
          declared
              ? Finding.info("consent-fields-declared", "Consent was read from: " + names + ".")
              : Finding.warning(
                  "consent-fields",
                  "By their wording, these fields record consent to the study or its end, and were obeyed: "
                      + names
                      + ". If that is wrong, say what each of them records."));
    }
    boolean asked = plain.stream().anyMatch(field -> field.role() == Role.CONSENT);
    for (ConsentField field : found.values()) {
      String name = field.question().name();
      int count = refusals.getOrDefault(name, 0);
      if (field.certainty() == Certainty.POSSIBLE
          || (field.certainty() == Certainty.DETAIL && (count > 0 || !asked))) {
        findings.accept(
            Finding.warning(
                    "possible-consent-field",
                    "This field may record a consent or its end, but not plainly to the study as a whole, so it withheld nobody. "
                        + (count == 1 ? "1 subject" : count + " subjects")
                        + " refused or withdrew in it. Say whether it counts as consent.")
                .in(name));
      }
    }
  }

  /** What each question that was obeyed records, by its name. */
  public Map<String, String> roles() {
    Map<String, String> roles = new LinkedHashMap<>();
    found.values().stream()
        .filter(ConsentField::isPlain)
        .forEach(
            field ->
                roles.put(field.question().name(), field.role().name().toLowerCase(Locale.ROOT)));
    return roles;
  }

  private static String keyOf(ConsentQuestion question) {
    return question.name().toLowerCase(Locale.ROOT);
  }

  private static String describe(ConsentField field) {
    String role = field.role().name().toLowerCase(Locale.ROOT);
    return field.question().name()
        + (field.role() == Role.OUTCOME ? " (some of its choices)" : " (" + role + ")");
  }
}
