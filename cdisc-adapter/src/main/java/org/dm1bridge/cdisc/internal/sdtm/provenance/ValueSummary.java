package org.dm1bridge.cdisc.internal.sdtm.provenance;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.LongText;
import org.dm1bridge.cdisc.internal.dataset.Provenance;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Choice;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.provenance.RowTracer.Reporter;
import org.dm1bridge.cdisc.internal.sdtm.provenance.RowTracer.Trace;
import org.dm1bridge.cdisc.internal.sdtm.row.ChoiceScores;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/** Adds up the rows of one test or dataset. Their order does not matter. */
final class ValueSummary {
  private static final int MOST_ANSWERS = 2_000;
  private static final List<Choice> YES_OR_NO =
      List.of(new Choice("Y", "Y", "Yes"), new Choice("N", "N", "No"));

  /** How the rows may spell a choice, in the order in which that is tried. */
  private enum Spelling {
    /** The label in --ORRES, and in --STRESC the score that the form states or the label shows. */
    STATED_SCORE,
    /** The label in --ORRES, and in --STRESC the code if that is a number. */
    SCORED_LABEL,
    /** The label in --ORRES, whatever --STRESC has. */
    LABEL,
    /** The code in both. */
    CODE
  }

  private final Set<Trace> traces = new HashSet<>();
  private final Set<Choice> answers = new HashSet<>();

  void add(Trace trace) {
    traces.add(trace);
  }

  /** Notes a row's --ORRES and --STRESC. */
  void addAnswer(String result, String standard) {
    if (answers.size() < MOST_ANSWERS) {
      answers.add(new Choice(written(result), written(standard), written(result)));
    }
  }

  Provenance.Values values() {
    List<Question> questions =
        traces.stream()
            .map(Trace::question)
            .distinct()
            .sorted(
                Comparator.comparing((Question each) -> each.name)
                    .thenComparing(each -> each.method))
            .toList();
    String method =
        questions.stream()
            .map(question -> question.method)
            .filter(text -> !text.isEmpty())
            .distinct()
            .collect(Collectors.joining("\n"));
    List<Trace> collected =
        traces.stream().filter(trace -> trace.question().method.isEmpty()).toList();
    // An entry that names no author is the subject's, if others on its form are.
    Set<SourceForm> subjectsForms =
        collected.stream()
            .filter(trace -> trace.reporter() == Reporter.SUBJECT)
            .map(Trace::form)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(HashSet::new));
    boolean byStaff =
        collected.stream()
            .anyMatch(
                trace ->
                    trace.reporter() == Reporter.STAFF
                        || (trace.reporter() == Reporter.UNSTATED
                            && !subjectsForms.contains(trace.form())));
    boolean bySubject = collected.stream().anyMatch(trace -> trace.reporter() == Reporter.SUBJECT);
    return new Provenance.Values(method, bySubject, byStaff, choices(questions));
  }

  /** The forms' choices, if every answer is among them. A table may have given them other words. */
  private List<Choice> choices(List<Question> questions) {
    if (answers.size() >= MOST_ANSWERS || !questions.stream().allMatch(ValueSummary::isCoded)) {
      return List.of();
    }
    for (Spelling spelling :
        answers.isEmpty() ? List.of(Spelling.LABEL) : List.of(Spelling.values())) {
      Set<Choice> offered = new LinkedHashSet<>();
      questions.forEach(question -> offered.addAll(offered(question, spelling)));
      Set<List<String>> cells =
          offered.stream().map(choice -> cells(choice, spelling)).collect(Collectors.toSet());
      if (answers.stream().allMatch(answer -> cells.contains(cells(answer, spelling)))) {
        return List.copyOf(offered);
      }
    }
    return List.of();
  }

  private static List<String> cells(Choice choice, Spelling spelling) {
    return List.of(
        choice.result(),
        spelling == Spelling.STATED_SCORE || spelling == Spelling.SCORED_LABEL
            ? choice.standard()
            : "");
  }

  static boolean isCoded(Question question) {
    return question.yesOrNo || !question.choices.isEmpty();
  }

  private static List<Choice> offered(Question question, Spelling spelling) {
    if (question.yesOrNo) {
      return YES_OR_NO;
    }
    List<Choice> choices = new ArrayList<>();
    question.choices.forEach(
        (code, label) -> {
          String text = written(label);
          BigDecimal score = score(question, code, text, spelling);
          String result = spelling == Spelling.CODE ? written(code) : text;
          if (!result.isEmpty()) {
            choices.add(
                new Choice(result, score == null ? result : SdtmDecimals.plain(score), text));
          }
        });
    return choices;
  }

  private static @Nullable BigDecimal score(
      Question question, String code, String label, Spelling spelling) {
    BigDecimal number = SdtmDecimals.parse(code);
    return switch (spelling) {
      case STATED_SCORE ->
          question.ordinals.getOrDefault(
              code, number != null && ChoiceScores.shows(label, number) ? number : null);
      case SCORED_LABEL -> question.ordinals.getOrDefault(code, number);
      case LABEL -> null;
      case CODE -> number;
    };
  }

  /** A text as its variable holds it. */
  private static String written(String text) {
    String plain = Ascii.of(text).strip();
    return plain.length() > LongText.LIMIT ? LongText.split(plain).get(0) : plain;
  }
}
