package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;

/**
 * Settles what only a whole form can tell: whose date a date is, and which proposals make no row.
 */
final class FormReview {
  /** Stands for the date of whatever results follow, until the review knows them. */
  static final Variable FORM_DATE = Variable.of("", "DTC");

  private static final Variable SAMPLE_DATE = Variable.of("LB", "LBDTC");
  private static final int HEAD = 3;

  private final UnitFinder units;

  FormReview(UnitFinder units) {
    this.units = units;
  }

  void review(List<Question> form) {
    for (int i = 0; i < form.size(); i++) {
      if (FORM_DATE.equals(form.get(i).proposal.variable())) {
        form.get(i).proposal = dateOf(form, i);
      }
      if (SAMPLE_DATE.equals(form.get(i).proposal.variable())) {
        shareSampleDate(form.get(i), form);
      }
      if (i > 0) {
        dropSplitResult(form.get(i - 1), form.get(i));
      }
    }
    dropOrphans(form);
  }

  private static Proposal dateOf(List<Question> form, int at) {
    Set<FieldTarget> targets = new LinkedHashSet<>();
    for (Question below : form.subList(at + 1, form.size())) {
      Variable target = below.proposal.variable();
      if (target != null
          && target.topic().isEmpty()
          && target.name().endsWith("DTC")
          && below.answer.datePart().isEmpty()) {
        break;
      }
      addDateOf(below, targets);
    }
    if (targets.isEmpty() && form.get(at).parents.isEmpty()) {
      boolean sole =
          form.get(at).label.has("assessment")
              && form.stream().filter(other -> other.answer.is("when")).count() == 1;
      (sole ? form : form.get(at).above(2)).forEach(above -> addDateOf(above, targets));
    }
    if (targets.isEmpty()
        && form.get(at).label.phrases().stream()
            .noneMatch(phrase -> phrase.is("assessment") && !phrase.is("done"))) {
      // A bare "Date" beside a procedure or an event is when that happened.
      for (Question above : form.get(at).above(2)) {
        Variable target = above.proposal.variable();
        if (target != null
            && above.proposal.namesRows()
            && above.answer.isAny(List.of("text", "choice", "search"))
            && !Topic.isFindings(target.domain())) {
          return Proposal.of(
              new Topic(target.domain(), "").variable("--STDTC"),
              "It dates " + above.field.name() + ".");
        }
      }
    }
    if (!targets.isEmpty()) {
      return Proposal.of(List.copyOf(targets), "It dates the results beside it.");
    }
    boolean heads =
        at < HEAD
            && form.get(at).parents.isEmpty()
            && form.stream()
                .noneMatch(other -> other.proposal.targets().contains(FieldTarget.Role.VISIT_DATE));
    return heads && form.get(at).setting.title().has("visit")
        ? Proposal.of(FieldTarget.Role.VISIT_DATE, "It is the date at the head of a visit's form.")
        : Proposal.NONE;
  }

  /** SDTM keeps cell subsets and antibodies apart from LB, but one sample gives them all. */
  private static void shareSampleDate(Question date, List<Question> form) {
    Set<FieldTarget> targets = new LinkedHashSet<>(date.proposal.targets());
    for (Question result : form) {
      if (result.proposal.is("CPORRES") || result.proposal.is("ISORRES")) {
        addDateOf(result, targets);
      }
    }
    if (targets.size() > date.proposal.targets().size()) {
      List<FieldTarget> used = new ArrayList<>(targets);
      if (form.stream().noneMatch(result -> result.proposal.is("LBORRES"))) {
        used.remove(SAMPLE_DATE);
      }
      date.proposal = Proposal.of(used, date.proposal.note());
    }
  }

  private static void addDateOf(Question result, Set<FieldTarget> targets) {
    Variable target = result.proposal.variable();
    if (target != null
        && result.proposal.is("--ORRES")
        && !Set.of("SC", "RP", "DD").contains(target.domain())) {
      targets.add(new Topic(target.domain(), "").variable("--DTC"));
    }
  }

  /** Five feet and seven inches are one height, and not two. */
  private void dropSplitResult(Question first, Question second) {
    List<FieldTarget> targets = first.proposal.targets();
    if (first.proposal.is("--ORRES") && units.isRemainder(first.unit, second.unit)) {
      first.proposal = Proposal.doubt("The result seems to be split between two fields.", targets);
      second.proposal = first.proposal;
    }
  }

  /** A start date or a unit makes no row without a term or a test. */
  private static void dropOrphans(List<Question> form) {
    Set<String> named = new HashSet<>();
    Set<String> fixed = new HashSet<>();
    for (Question question : form) {
      Variable target = question.proposal.variable();
      if (target != null && (question.proposal.namesRows() || question.proposal.is("--DECOD"))) {
        named.add(target.domain());
      } else if (target != null && !target.topic().isEmpty()) {
        fixed.add(target.domain());
      }
    }
    for (Question question : form) {
      Proposal proposal = question.proposal;
      Variable target = proposal.variable();
      if (target == null
          || !target.topic().isEmpty()
          || target.domain().equals("DM")
          || named.contains(target.domain())
          || question.field.annotation().contains("IT.")) {
        continue;
      }
      boolean shared =
          Stream.of("--DTC", "--SPEC", "--CAT", "--FAST", "--POS").anyMatch(proposal::is);
      if (!proposal.otherwise().isEmpty()) {
        question.proposal =
            Proposal.of(
                proposal.otherwise(),
                proposal.note()
                    + " No field of this form names the term, so the label's words are the topic.");
      } else if (!shared || !fixed.contains(target.domain())) {
        question.proposal =
            Proposal.doubt(
                "No field of this form names its term or test.",
                List.of(new Topic(target.domain(), "TOPIC").variable(target.name())));
      }
    }
  }
}
