package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;

/** Keeps the date of a urine sample or a lumbar puncture to the tests of that specimen. */
final class SpecimenDates {
  private static final String SPECIMEN = "LBSPEC";

  private final FixedValues fixed;

  SpecimenDates(FixedValues fixed) {
    this.fixed = fixed;
  }

  /** The date of a procedure that yields a specimen is the date of that specimen's tests. */
  void review(List<Question> form) {
    for (Question date : form) {
      String specimen =
          date.proposal.is("PRSTDTC") && date.proposal.topic() != null ? specimenOf(date) : "";
      if (!specimen.isEmpty()
          && date.label.has("--SPEC=" + specimen)
          && form.stream()
              .noneMatch(other -> isSampleDate(other) && specimenOf(other).equals(specimen))) {
        date.proposal =
            Proposal.of(Variable.of("LB", "LBDTC"), "It dates the tests of its specimen.");
      }
    }
  }

  /** What a field's row fixes, if it is a sample's date. */
  Map<String, String> fixedBy(Question date) {
    String specimen =
        isSampleDate(date) && date.proposal.targets().size() == 1 ? specimenOf(date) : "";
    return specimen.isEmpty() ? Map.of() : Map.of(SPECIMEN, specimen);
  }

  private static boolean isSampleDate(Question question) {
    return question.proposal.is("LBDTC") && question.proposal.topic() == null;
  }

  /** The specimen that a date's wording names, if a result on its form has it too. */
  private String specimenOf(Question date) {
    String specimen = fixed.valueOf(date, "--SPEC", "LBDTC");
    return !specimen.isEmpty()
            && !date.label.has("and")
            && date.form.stream().anyMatch(other -> specimen.equals(fixed.of(other).get(SPECIMEN)))
        ? specimen
        : "";
  }
}
