package org.dm1bridge.cdisc.internal.draft;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.cdisc.internal.vocabulary.TestNames;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** Recognises the result of one test by its name in the label. */
final class TestRecogniser implements Recogniser {
  /** Cues that say when or how a test was made, and leave it the same test. */
  static final Set<String> CIRCUMSTANCES =
      Set.of(
          "filler",
          "child",
          "asked",
          "now",
          "timepoint",
          "extreme",
          "result",
          "count",
          "blood",
          "fasting",
          "random",
          "specimen",
          "posture",
          "side",
          "predicted",
          "percent",
          "span",
          "assessment",
          "diagnosis",
          "admitted",
          "hospital",
          "study",
          "method-name",
          "enrolment",
          "visit",
          "discharged",
          "occasion",
          "recent",
          "done",
          "collection",
          "LB",
          "VS",
          "EG",
          "RE",
          "CV");

  /** What a question about a characteristic may say too. */
  private static final Set<String> PHRASING =
      Set.of("status", "main", "specify", "date", "completion", "belonging", "describe", "and");

  private static final List<String> MEASURED = List.of("LB", "VS", "EG", "RE", "CV");
  private static final List<String> NUMERIC = List.of("number", "text");
  private static final int SPARE_WORDS = 2;

  private final Map<Topic, TableRow> tests = new HashMap<>();
  private final TestNames published;
  private final UnitFinder units;
  private final Occasions occasions;

  TestRecogniser(MappingFiles files, TestNames published, UnitFinder units) {
    this.published = published;
    this.units = units;
    occasions = new Occasions(files);
    for (TableRow row : DraftTables.rows(files, "tests")) {
      tests.putIfAbsent(new Topic(row.get("domain"), row.get("testcd")), row);
    }
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    Reading label = question.label.main();
    List<Topic> named = testsIn(question, label);
    Proposal listed = named.isEmpty() ? null : byLabel(question, label, named);
    if (listed != null) {
      return listed;
    }
    if (isDoubtful(question.label)
        || !question.answer.isAny(NUMERIC)
        || question.answer.is("when")) {
      return null;
    }
    Proposal other = byPublishedName(question);
    return other != null ? other : byAsideOrName(question, named);
  }

  /** The test that each phrase names, if any. Headings settle what an abbreviation stands for. */
  List<Topic> testsIn(Question question, Reading text) {
    return text.phrases().stream()
        .flatMap(
            phrase ->
                phrase.meanings().stream()
                    .filter(meaning -> tests.containsKey(Topic.of(meaning)))
                    .filter(
                        meaning -> !meaning.ambiguous() || isSupported(question, meaning, phrase))
                    .min(
                        Comparator.comparing((Meaning meaning) -> !question.isIn(meaning.domain()))
                            .thenComparing(meaning -> !fitsAnswer(question, Topic.of(meaning)))
                            .thenComparing(Meaning::ambiguous))
                    .stream())
        .map(Topic::of)
        .distinct()
        .toList();
  }

  private boolean isSupported(Question question, Meaning test, Phrase phrase) {
    if (phrase.isAny(CIRCUMSTANCES)
        && question.label.main().topics().size() > phrase.meanings().size() - 1) {
      return false;
    }
    return isExpected(question, Topic.of(test));
  }

  /** Whether the heading, the unit or the fields above speak for this test. */
  private boolean isExpected(Question question, Topic test) {
    return question.isIn(test.domain())
        || column(test, "units").contains(question.unit.toLowerCase(Locale.ROOT))
        || (test.domain().equals("LB")
            && (question.isIn("specimen")
                || question.label.has("blood")
                || (question.unit.contains("/") && !question.unit.endsWith("min"))))
        || question.above(2).stream().anyMatch(above -> above.proposal.is(test.domain() + "ORRES"));
  }

  private List<String> column(Topic test, String column) {
    TableRow row = tests.get(test);
    return row == null ? List.of() : DraftTables.words(row, column);
  }

  private boolean fitsAnswer(Question question, Topic test) {
    List<String> answers = column(test, "answer");
    if (answers.contains("date")) {
      return question.answer.is("when");
    }
    boolean dipstick =
        test.domain().equals("LB") && question.isIn("specimen") && question.answer.is("choice");
    return (dipstick || question.answer.isAny(answers.isEmpty() ? NUMERIC : answers))
        && !question.answer.is("units")
        && !question.answer.is("NOT-DONE");
  }

  private @Nullable Proposal byLabel(Question question, Reading label, List<Topic> named) {
    Topic test = named.get(0);
    if (!fitsAnswer(question, test) || isDoubtful(question.label)) {
      return null;
    }
    if (named.size() > 1) {
      return null;
    }
    if (isPair(question.label, test)) {
      return Proposal.doubt(
          "The label names more than one test.", List.of(test.variable("--ORRES")));
    }
    boolean measured =
        column(test, "answer").isEmpty() && !Set.of("SC", "RP").contains(test.domain());
    List<Phrase> rest =
        label.phrases().stream()
            .filter(phrase -> !names(phrase, test) && !phrase.isAny(CIRCUMSTANCES))
            .filter(phrase -> measured || !phrase.isAny(PHRASING))
            .filter(phrase -> !(test.domain().equals("DD") && phrase.is("death")))
            .toList();
    if (measured
        && ExtraWords.areHarmless(
            question, test, rest, phrase -> names(phrase, test), isExpected(question, test))) {
      return resultOf(question, test, "The label names the test");
    }
    if (measured
        && question.answer.is("number")
        && ExtraWords.areAnOccasion(label, rest, phrase -> names(phrase, test), occasions)) {
      return resultOf(question, test, "The label names an occasion and the test");
    }
    boolean spared =
        rest.size() <= SPARE_WORDS
            && rest.stream().allMatch(Phrase::isUnknown)
            && ((test.domain().equals("SC") && question.answer.is("choice"))
                || isExactly(question.name, test));
    return rest.isEmpty() || spared ? resultOf(question, test, "The label names the test") : null;
  }

  /** Whether another test follows a slash, as in "Blood pressure (systolic/diastolic)". */
  private static boolean isPair(Reading label, Topic test) {
    return label.phrases().stream()
        .anyMatch(
            phrase ->
                !phrase.isUnknown()
                    && phrase.topicIn(test.domain()) != null
                    && !names(phrase, test)
                    && label.text().substring(0, phrase.start()).strip().endsWith("/"));
  }

  private static boolean names(Phrase phrase, Topic test) {
    return phrase.meanings().stream().anyMatch(meaning -> Topic.of(meaning).equals(test));
  }

  private static boolean isExactly(Reading text, Topic test) {
    return text.phrases().stream().anyMatch(phrase -> names(phrase, test))
        && text.phrases().stream()
            .allMatch(phrase -> names(phrase, test) || phrase.isAny(CIRCUMSTANCES));
  }

  /** "Weight (percentile)" is no weight, but a long aside is only advice. */
  private static boolean isDoubtful(Reading label) {
    boolean shortAside = label.phrases().stream().filter(Phrase::aside).count() <= 2;
    Reading said = shortAside ? label : label.main();
    return said.has("doubt") || said.has("significant") || said.has("not-done");
  }

  private @Nullable Proposal byPublishedName(Question question) {
    List<Phrase> core =
        question.label.main().without(phrase -> phrase.isAny(CIRCUMSTANCES)).phrases();
    if (core.isEmpty()
        || core.stream()
            .allMatch(
                phrase ->
                    !phrase.meanings().isEmpty()
                        && phrase.meanings().stream().allMatch(Meaning::isCue))) {
      return null;
    }
    String text = question.label.text();
    String whole = StringUtils.substringBefore(text, "(");
    String trimmed = text.substring(core.get(0).start(), core.get(core.size() - 1).end());
    for (String domain : MEASURED) {
      boolean likely =
          question.isIn(domain)
              || (domain.equals("LB") && question.unit.contains("/"))
              || question.above(2).stream().anyMatch(above -> above.proposal.is(domain + "ORRES"));
      if (likely) {
        String code = published.publishedCodeOf(domain, whole);
        code =
            code != null || whole.matches(".*\\d.*")
                ? code
                : published.publishedCodeOf(domain, trimmed);
        if (code != null) {
          return resultOf(
              question, new Topic(domain, code), "The label is a published name of the test");
        }
      }
    }
    return null;
  }

  /** For a label in unknown words: "Mean cell content (MCH)", or the field creatinine. */
  private @Nullable Proposal byAsideOrName(Question question, List<Topic> named) {
    Reading main = question.label.main();
    boolean plain =
        main.phrases().stream()
            .allMatch(
                phrase ->
                    phrase.isUnknown()
                        || phrase.isAny(CIRCUMSTANCES)
                        || !phrase.meanings().stream().allMatch(Meaning::isCue));
    Reading aside = question.label.without(phrase -> !phrase.aside());
    List<Topic> inAside = testsIn(question, aside);
    if (plain
        && inAside.size() == 1
        && isExactly(aside, inAside.get(0))
        && fitsAnswer(question, inAside.get(0))) {
      return resultOf(question, inAside.get(0), "The label's brackets name the test");
    }
    List<Topic> inName = testsIn(question, question.name);
    if (plain
        && named.isEmpty()
        && main.phrases().size() <= SPARE_WORDS
        && main.topics().isEmpty()
        && inName.size() == 1
        && isExactly(question.name, inName.get(0))
        && fitsAnswer(question, inName.get(0))
        && (question.answer.is("number") || !question.unit.isEmpty())) {
      return resultOf(question, inName.get(0), "The field's name is that of the test");
    }
    return null;
  }

  private @Nullable Proposal resultOf(Question question, Topic named, String why) {
    Topic test = named;
    List<String> share = column(named, "percent");
    if (!share.isEmpty() && (question.unit.equals("%") || question.label.has("percent"))) {
      test = new Topic(named.domain(), share.get(0));
    } else if (question.label.has("predicted")) {
      return Proposal.doubt("It seems to be a predicted value.", List.of(test.variable("--ORRES")));
    }
    if (test.domain().equals("LB")
        && (units.isDose(question.unit)
            || (question.setting.has("CM") && !question.isIn("LB") && mayBeDrug(question)))) {
      return null;
    }
    List<String> expected = column(test, "units");
    if (!expected.isEmpty() && isLengthOfTime(question)) {
      return null;
    }
    if (!expected.isEmpty()
        && !question.unit.isEmpty()
        && !units.isPeriod(question.unit)
        && !expected.contains(question.unit.toLowerCase(Locale.ROOT).replace(" ", ""))
        && !question.unit.endsWith("/min")) {
      return Proposal.doubt("The unit does not suit the test.", List.of(test.variable("--ORRES")));
    }
    return Proposal.of(test.variable("--ORRES"), why + " " + test.name() + ".");
  }

  /** The length of a stay, or a length in days, is no height. */
  private boolean isLengthOfTime(Question question) {
    Reading label = question.label.main();
    boolean stay =
        label.has("hospital")
            || label.topics().stream().anyMatch(topic -> topic.domain().equals("HO"));
    return label.has("duration")
        && (units.isPeriod(question.unit) || (stay && question.unit.isEmpty()));
  }

  private static boolean mayBeDrug(Question question) {
    return !question.unit.contains("/")
        || question.unit.matches(".*/(kg|h|d|day|min)")
        || question.label.topics().stream().anyMatch(topic -> topic.domain().equals("CM"));
  }
}
