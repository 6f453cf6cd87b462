package org.dm1bridge.core.engine;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Supplier;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapDrafter;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.WithheldValues;
import org.dm1bridge.core.tabular.FormMappings;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.QuestionnaireResponse;

/**
 * Rewords the findings that a subject's sex or birth date is missing, where a REDCap field plainly
 * has it and is only not mapped. Thread-safe.
 */
final class UnmappedFieldHints {
  /** What is said to be missing, by the element that the finding names. */
  private static final Map<String, Fact> FACTS =
      Map.of(
          "Patient.gender", new Fact("sex", FieldTarget.Variable.of("DM", "SEX")),
          "Patient.birthDate", new Fact("birth date", FieldTarget.Variable.of("DM", "BRTHDTC")));

  private record Fact(String words, FieldTarget target) {}

  private final List<FormField> fields = new ArrayList<>();
  private final Set<String> formsWithTable = new HashSet<>();
  private final Run run;

  /** Drafting takes time, so it waits for the first subject who lacks something. */
  private final Supplier<Map<Fact, FormField>> holders = Suppliers.memoize(this::findHolders);

  UnmappedFieldHints(Run run) {
    this.run = run;
  }

  /** Notes a form of the study. All come before the first subject. */
  void add(Questionnaire form) {
    String name = RedcapForms.nameOf(form);
    if (name.matches("\\w+") && run.mappings().builtInRows(FormMappings.fileOf(name)).isEmpty()) {
      fields.addAll(RedcapForms.fieldsOf(form));
      if (!RedcapForms.lacksTable(form)) {
        formsWithTable.add(name);
      }
    }
  }

  void apply(SubjectRecord record) {
    if (!fields.isEmpty() && !run.options().isTrial()) {
      record.findings().replaceAll(finding -> reworded(finding, record));
    }
  }

  private Finding reworded(Finding finding, SubjectRecord record) {
    Fact fact =
        finding.field() == null
                || !finding.code().startsWith("missing-")
                || finding.message().equals(WithheldValues.MESSAGE)
            ? null
            : FACTS.get(finding.field());
    FormField field = fact == null ? null : holders.get().get(fact);
    // A study's own table may map the field, which is then simply blank.
    if (fact == null
        || field == null
        || (formsWithTable.contains(field.form()) && !isAnswered(field, record))) {
      return finding;
    }
    String message =
        ("The field %s seems to hold the subject's %s, but nothing maps it, so that is not known."
                + " Give it the target %s in the field map.")
            .formatted(field.name(), fact.words(), fact.target());
    return finding
        .saying(finding.severity(), message)
        .from(FindingSource.UNKNOWN.in(field.form(), field.name()));
  }

  private static boolean isAnswered(FormField field, SubjectRecord record) {
    return record.all(QuestionnaireResponse.class).stream()
        .filter(QuestionnaireResponse::hasItem)
        .flatMap(response -> response.getItem().stream())
        .anyMatch(item -> field.name().equals(item.getLinkId()) && item.hasAnswer());
  }

  private Map<Fact, FormField> findHolders() {
    List<Fact> unmapped =
        FACTS.values().stream()
            .filter(
                fact ->
                    run.fieldMap().rows().stream()
                        .noneMatch(row -> row.targets().contains(fact.target())))
            .toList();
    Map<Fact, FormField> found = new HashMap<>();
    if (!unmapped.isEmpty()) {
      FieldMap draft =
          new FieldMap(
              "",
              ServiceLoader.load(FieldMapDrafter.class, FieldMapDrafter.class.getClassLoader())
                  .findFirst()
                  .map(drafter -> drafter.draft(fields, run.terminology()))
                  .orElse(List.of()));
      for (Fact fact : unmapped) {
        fields.stream()
            .filter(field -> draft.has(field.name(), fact.target()))
            .findFirst()
            .ifPresent(field -> found.put(fact, field));
      }
    }
    return found;
  }
}
