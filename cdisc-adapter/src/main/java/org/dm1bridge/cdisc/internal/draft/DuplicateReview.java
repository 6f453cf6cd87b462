package org.dm1bridge.cdisc.internal.draft;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;

/**
 * Finds the fields of a form whose rows could not be told apart: they have one term, variable and
 * unit, and the same fixed values. Results of one test are left alone, since they are numbered as
 * trials, and so are dates and other details, which join the row of their yes/no or dose.
 */
final class DuplicateReview {
  private final MappingWriter writer;

  DuplicateReview(MappingWriter writer) {
    this.writer = writer;
  }

  /** Asks for the label's own words as the topic of each such yes/no, and says if there is one. */
  boolean askForOwnWords(List<Question> form) {
    List<Question> alike =
        duplicates(form).stream()
            .flatMap(List::stream)
            .filter(question -> question.proposal.is("--OCCUR"))
            .toList();
    alike.forEach(question -> question.keepsOwnWords = true);
    return !alike.isEmpty();
  }

  /** Leaves blank those that are alike even so. */
  void review(List<Question> form) {
    for (List<Question> alike : duplicates(form)) {
      for (Question question : alike) {
        Question other = alike.get(question.equals(alike.get(0)) ? 1 : 0);
        question.proposal =
            Proposal.doubt(
                "Its rows could not be told from those of " + other.field.name() + ".",
                question.proposal.targets());
      }
    }
  }

  private List<List<Question>> duplicates(List<Question> form) {
    Function<Question, List<Object>> meaning =
        question -> {
          FieldMapping row = writer.rowOf(question);
          return List.of(row.targets(), row.unit(), row.fixed());
        };
    return form.stream()
        .filter(DuplicateReview::isSuggestedForTerm)
        .collect(Collectors.groupingBy(meaning, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(alike -> alike.size() > 1 && !isSeries(alike))
        .toList();
  }

  private static boolean isSuggestedForTerm(Question question) {
    Variable target = question.proposal.variable();
    return target != null
        && !target.topic().isEmpty()
        && !Topic.isFindings(target.domain())
        && Stream.of("--OCCUR", "--DOSE", "--DOSTOT").anyMatch(question.proposal::is)
        && question.proposal.basis() == FieldMapping.Basis.SUGGESTED;
  }

  /** "Dose 1" and "Dose 2" are a series. A second yes or no would only contradict the first. */
  private static boolean isSeries(List<Question> alike) {
    return !alike.get(0).proposal.is("--OCCUR")
        && alike.stream().map(one -> one.label.text().replaceAll("\\d", "")).distinct().count()
            == 1;
  }
}
