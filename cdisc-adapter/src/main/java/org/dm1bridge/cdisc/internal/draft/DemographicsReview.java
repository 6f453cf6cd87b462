package org.dm1bridge.cdisc.internal.draft;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;

/** A subject has one row in DM, so each of its variables goes to the field with the best claim. */
final class DemographicsReview {
  private DemographicsReview() {}

  static void review(List<Question> questions) {
    Map<String, Question> holders = new HashMap<>();
    List<Question> claims =
        questions.stream()
            .filter(DemographicsReview::isSingle)
            .sorted(Comparator.comparing(question -> !question.proposal.otherwise().isEmpty()))
            .toList();
    for (Question claim : claims) {
      Proposal proposal = claim.proposal;
      Question holder = holders.putIfAbsent(proposal.targets() + claim.answer.datePart(), claim);
      if (holder == null || claim.field.annotation().contains("IT.")) {
        continue;
      }
      String why =
          "The field " + holder.field.name() + " already gives " + proposal.targets().get(0) + ".";
      if (!proposal.otherwise().isEmpty() && holder.proposal.otherwise().isEmpty()) {
        claim.proposal = Proposal.of(proposal.otherwise(), why);
      } else if (claim.parents.stream().noneMatch(holder.parents::contains)) {
        // Fields that one question opens are alternatives, of which only one is filled.
        claim.proposal = Proposal.blank(why);
      }
    }
  }

  /** A death may be reported on any form. */
  private static boolean isSingle(Question question) {
    Variable target = question.proposal.variable();
    return target == null
        ? question.proposal.targets().contains(FieldTarget.Role.ENROLMENT_DATE)
        : target.domain().equals("DM") && !target.name().startsWith("DTH");
  }
}
