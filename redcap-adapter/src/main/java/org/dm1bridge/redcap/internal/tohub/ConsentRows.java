package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Certainty;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.spi.study.Study;
import org.jspecify.annotations.Nullable;

/** Says in a field map's words what the gate makes of a consent or withdrawal field. */
final class ConsentRows {
  private ConsentRows() {}

  /** The field's row, or null if the drafter's stands. */
  static @Nullable FieldMapping of(
      FormField field, ConsentField asked, FieldMapping proposed, Study study) {
    if (!asked.isPlain()) {
      return asked.certainty() == Certainty.DETAIL && !proposed.targets().isEmpty()
          ? null
          : FieldMapping.blank(
              field.name(),
              "It may record a consent or its end, but not plainly to the study as a whole, so it withholds nobody. If it should, write consent, consent[PURPOSE] or withdrawal."
                  + candidate(proposed));
    }
    if (asked.role() == Role.OUTCOME && !proposed.targets().isEmpty()) {
      // One cell of choices cannot serve two targets, and the gate obeys this field without a row.
      return null;
    }
    boolean ends = asked.role() == Role.WITHDRAWAL || asked.role() == Role.OUTCOME;
    Map<String, String> terms = new LinkedHashMap<>();
    // A consent row demands a yes, which a field that only records refusals never gives.
    boolean sayable = asked.role() != Role.REFUSAL;
    for (Map.Entry<String, String> choice : field.choices().entrySet()) {
      Stance stance = stanceOf(asked, choice);
      if (asked.role() == Role.CONSENT
          && (stance == Stance.UNDECIDED || stance == Stance.UNREADABLE)) {
        // A choice that is not listed goes by its label, as it does without a map.
        continue;
      }
      String term = termOf(stance, ends);
      sayable &= term != null;
      terms.put(choice.getKey(), Objects.requireNonNullElse(term, ""));
    }
    if (!sayable) {
      return FieldMapping.blank(
          field.name(),
          "It records consent or its end in a way that a row cannot say. It is obeyed by its wording while this row is blank.");
    }
    List<FieldTarget> targets =
        new ArrayList<>(
            List.of(ends ? FieldTarget.Role.WITHDRAWAL : new FieldTarget.Consent(Purpose.CORE)));
    if (field.isDate()) {
      proposed.targets().stream()
          .filter(
              target ->
                  target instanceof FieldTarget.Variable
                      || target == FieldTarget.Role.ENROLMENT_DATE)
          .forEach(targets::add);
    }
    boolean declared = study.consentFields().containsKey(field.name());
    return new FieldMapping(
        field.name(),
        targets,
        "",
        terms,
        declared && targets.size() == 1 ? Basis.DECLARED : Basis.SUGGESTED,
        (declared ? "The study's settings say that it records " : "By its wording, it records ")
            + (ends ? "a withdrawal of consent." : "consent to the study."),
        0);
  }

  private static Stance stanceOf(ConsentField asked, Map.Entry<String, String> choice) {
    if (!asked.question().choices().isEmpty()) {
      return asked
          .choices()
          .getOrDefault(
              choice.getValue(), asked.role() == Role.OUTCOME ? Stance.SILENT : Stance.UNREADABLE);
    }
    boolean yes = choice.getKey().equals("1");
    return switch (asked.role()) {
      case CONSENT -> yes ? Stance.GIVEN : Stance.REFUSED;
      case REFUSAL -> yes ? Stance.REFUSED : Stance.SILENT;
      case WITHDRAWAL, OUTCOME -> yes ? Stance.WITHDRAWN : Stance.SILENT;
    };
  }

  /** A choice's term, or null if no term would make the gate do the same. */
  private static @Nullable String termOf(Stance stance, boolean ends) {
    return switch (stance) {
      case SILENT -> "";
      case GIVEN -> ends ? null : "permit";
      case REFUSED -> ends ? null : "deny";
      case WITHDRAWN -> "withdrawn";
      case UNDECIDED, UNREADABLE -> null;
    };
  }

  /** A sentence that names an overruled proposal, with a space before it, or nothing. */
  static String candidate(FieldMapping proposed) {
    return proposed.variables().isEmpty()
        ? ""
        : " Otherwise it might be " + proposed.variables().get(0) + ".";
  }
}
