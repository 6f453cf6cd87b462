package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a field that adds to a topic: its unit, range, dose or date. The topic is in the
 * label, or is that of the field which opens this one, shares its name's stem or stands above it.
 */
final class CompanionRecogniser implements Recogniser {
  private static final int REACH = 8;
  private static final int SHORTEST_DRUG = 8;
  private static final List<String> TERMED = List.of("HO", "SU", "CM", "PR", "MH");

  private final List<Rule> rules;
  private final TestRecogniser tests;
  private final ResultOwners owners;

  CompanionRecogniser(MappingFiles files, TestRecogniser tests) {
    rules = Rule.of(files, "companions");
    this.tests = tests;
    owners = new ResultOwners(tests);
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    // A date with a unit is a mistake of the dictionary's.
    if (question.answer.is("date") && question.unit.contains("/")) {
      return null;
    }
    // "ALT/ULN" is a ratio, and no limit.
    if (question.label.phrases().stream()
        .anyMatch(
            phrase ->
                phrase.is("multiple")
                    && question.label.text().substring(0, phrase.start()).strip().endsWith("/"))) {
      return null;
    }
    List<Topic> named = topicsIn(question);
    for (Topic topic : named) {
      Reading rest =
          question.label.without(
              phrase -> names(phrase, topic) || wordsOf(question, phrase).equals(topic.name()));
      Topic shared = sharedTopic(question, topic);
      Proposal proposal = match(question, rest, shared, "The label names", rule -> true);
      if (proposal != null) {
        return proposal;
      }
    }
    Question namesake = owners.namesakeBelow(question);
    if (namesake != null) {
      Topic test = owners.testOf(namesake);
      String why = "It is named after " + namesake.field.name() + ", which is about";
      return test == null || question.label.phrases().isEmpty()
          ? null
          : match(
              question,
              beyond(question.label, namesake),
              test,
              why,
              rule -> !rule.row.get("target").equals("--ORRES"));
    }
    for (Question anchor : anchors(question)) {
      Topic topic = anchor.proposal.topic();
      if (topic != null && !question.label.phrases().isEmpty()) {
        String why = "It goes with " + anchor.field.name() + ", which is about";
        boolean linked =
            question.parents.contains(anchor) || ResultOwners.sharesStem(question, anchor);
        Proposal proposal =
            match(
                question,
                beyond(question.label, anchor),
                topic,
                why,
                rule ->
                    (linked && !repeatsDate(question, anchor, rule))
                        || standsBeside(question, anchor, rule));
        if (proposal != null) {
          return proposal;
        }
      }
    }
    Topic headed = question.setting.topic();
    boolean open =
        question.above(REACH).stream()
            .anyMatch(
                above ->
                    above.proposal.namesRows()
                        || (above.proposal.topic() != null
                            && !above.proposal.topic().equals(headed)));
    return headed == null
            || open
            || question.setting.has("AE")
            || question.label.phrases().isEmpty()
        ? null
        : match(question, question.label, headed, "The heading names", rule -> true);
  }

  private static String wordsOf(Question question, Phrase phrase) {
    return StringUtils.capitalize(question.label.text().substring(phrase.start(), phrase.end()));
  }

  /**
   * A word that the tables lack is a term by its ending, or as one more dose in a list of doses.
   */
  private static List<Topic> unlistedIn(Question question) {
    boolean dosed =
        question.label.has("dose")
            && question.above(2).stream()
                .anyMatch(
                    above ->
                        above.proposal.is("CMDOSE")
                            && above.proposal.topic() != null
                            && !above.label.topics().isEmpty());
    List<Topic> topics = new ArrayList<>();
    for (Phrase phrase : question.label.main().phrases()) {
      String words = wordsOf(question, phrase);
      if (phrase.is("some-drug")
          || (dosed
              && phrase.meanings().isEmpty()
              && phrase.start() == 0
              && words.length() >= SHORTEST_DRUG)) {
        topics.add(new Topic("CM", words));
      } else if (phrase.is("some-procedure")) {
        topics.add(new Topic("PR", words));
      }
    }
    return topics;
  }

  /** The topics that a label may name, the likelier first. */
  List<Topic> topicsIn(Question question) {
    Reading label = question.label.main();
    List<Topic> topics = new ArrayList<>(tests.testsIn(question, label));
    for (String domain : TERMED) {
      if (!domain.equals("MH") || !question.setting.excludesHistory()) {
        label.topics().stream()
            .filter(topic -> topic.domain().equals(domain))
            .filter(topic -> !topic.ambiguous() || question.isIn(domain))
            .forEach(
                topic ->
                    topics.add(
                        question.isIn("LB") || !question.isIn(domain) ? topics.size() : 0,
                        Topic.of(topic)));
      }
    }
    topics.addAll(unlistedIn(question));
    return topics;
  }

  /** A substance has many names in one question: "How many cigarettes do you smoke?" */
  private static boolean names(Phrase phrase, Topic topic) {
    return phrase.meanings().stream()
        .anyMatch(
            meaning ->
                meaning.domain().equals(topic.domain())
                    && (meaning.name().equals(topic.name()) || topic.domain().equals("SU")));
  }

  /** The topic as the field above has it, so that "Smoker" and "Cigarettes a day" share a row. */
  private static Topic sharedTopic(Question question, Topic named) {
    for (Question anchor : anchors(question)) {
      Topic topic = anchor.proposal.topic();
      if (topic != null
          && topic.domain().equals(named.domain())
          && (anchor.label.main().topics().stream().map(Topic::of).anyMatch(named::equals)
              || (named.domain().equals("SU") && question.parents.contains(anchor)))) {
        return topic;
      }
    }
    return named;
  }

  /** The label without the names of topics and unknown words that the anchor's label has too. */
  private static Reading beyond(Reading label, Question anchor) {
    String said = anchor.label.text().toLowerCase(Locale.ROOT);
    return label.without(
        phrase ->
            (phrase.isUnknown()
                    || phrase.meanings().stream()
                        .anyMatch(meaning -> !meaning.isCue() || meaning.name().startsWith("some-"))
                    || phrase.isAny(Set.of("disease", "vaccine")))
                && said.contains(
                    label.text().substring(phrase.start(), phrase.end()).toLowerCase(Locale.ROOT)));
  }

  private static List<Question> anchors(Question question) {
    Set<Question> anchors = new LinkedHashSet<>();
    question.above(REACH).stream()
        .filter(above -> ResultOwners.sharesStem(question, above))
        .forEach(anchors::add);
    anchors.addAll(question.parents);
    anchors.addAll(question.above(1));
    return List.copyOf(anchors);
  }

  /** The fields date_a and date_b share a stem, and date different things. */
  private static boolean repeatsDate(Question question, Question anchor, Rule rule) {
    return question.answer.is("when")
        && question.answer.datePart().isEmpty()
        && anchor.answer.datePart().isEmpty()
        && anchor.proposal.is(rule.row.get("target"));
  }

  /** A lone date below the last test is the whole form's, but a date below each is each one's. */
  private boolean standsBeside(Question question, Question anchor, Rule rule) {
    if (anchor.proposal.targets().isEmpty() || anchor.proposal.is(rule.row.get("target"))) {
      return false;
    }
    Topic topic = anchor.proposal.topic();
    if (topic != null && Topic.isFindings(topic.domain())) {
      String target = rule.row.get("target");
      boolean eitherSide = target.equals("--ORRESU") || target.equals("--STAT");
      boolean namedAfterOther =
          question.above(REACH).stream()
              .anyMatch(
                  other ->
                      ResultOwners.extendsName(question, other)
                          && !topic.equals(other.proposal.topic()));
      if (namedAfterOther
          || owners.namesAnother(question, topic)
          || (eitherSide && !owners.follows(question, anchor, target.equals("--ORRESU")))) {
        return false;
      }
    }
    // A dose that another question opens, or whose name has another drug, is of another drug.
    boolean apart =
        !question.parents.isEmpty()
            && question.parents.stream().noneMatch(anchor.parents::contains);
    boolean dose = rule.row.get("target").matches("--DOS(E|TOT)");
    if (dose
        && (apart
            || !anchor.proposal.is("--OCCUR")
            || question.name.topics().stream()
                .anyMatch(drug -> drug.domain().equals("CM") && !Topic.of(drug).equals(topic)))) {
      return false;
    }
    return switch (rule.row.get("beside")) {
      case "yes" -> true;
      case "repeated" ->
          Stream.concat(question.above(REACH).stream(), question.below(REACH).stream())
              .anyMatch(other -> other.field.label().equals(question.field.label()));
      default -> false;
    };
  }

  private @Nullable Proposal match(
      Question question, Reading rest, Topic topic, String why, Predicate<Rule> usable) {
    for (Rule rule : rules) {
      if (rule.domains.contains(topic.domain())
          && rule.matches(question.answer, rest)
          && usable.test(rule)) {
        Variable target = topic.variable(rule.row.get("target"));
        Column column = Sdtmig.variable(target.domain(), target.name());
        if (column != null) {
          return Proposal.of(
                  target,
                  why + " " + topic.name() + ", and this field gives its " + column.label() + ".")
              .withList(rule.row.get("list"));
        }
      }
    }
    return null;
  }
}
