package org.dm1bridge.cdisc.internal.sdtm.provenance;

import static org.apache.commons.lang3.StringUtils.isBlank;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.core.tabular.MappingTable;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;

/** A form of the study, which tells the question behind a result. Thread-safe. */
final class SourceForm {
  /** A field that a field map sends to a variable or qualifier. */
  record MappedField(String name, FieldTarget.Variable target, Question question) {
    boolean isResult() {
      return !target.qualifier() && target.name().endsWith("ORRES");
    }
  }

  /** The REDCap form's name, or "". */
  final String name;

  /** Whether a time of authoring can only be the timestamp of a REDCap survey. */
  final boolean timedBySurvey;

  final boolean patientReported;
  final List<MappedField> mapped = new ArrayList<>();
  final List<FieldTarget.Variable> calculatedQualifiers = new ArrayList<>();

  private final String title;
  private final MappingFiles files;
  private final Map<String, Question> byLinkId = new HashMap<>();
  private final Map<String, Question> byCode = new HashMap<>();
  private final List<Question> scores = new ArrayList<>();
  private final Memoizer<String, Question> bySlot = new Memoizer<>(this::atSlot);

  SourceForm(Questionnaire form, MappingFiles files, FieldMap map) {
    this.files = files;
    Extension about = Fhir.find(form, Fhir.extension("redcap-form"));
    name = about == null ? "" : Objects.requireNonNullElse(Fhir.text(about, "name"), "");
    timedBySurvey = about != null && !"true".equals(Fhir.text(about, "mapped"));
    title = StringUtils.firstNonBlank(form.getTitle(), form.getName(), form.getIdPart(), "unnamed");
    Extension category = Fhir.find(form, Fhir.extension("instrument-category"));
    patientReported =
        category != null
            && category.getValue() instanceof CodeableConcept concept
            && concept.hasCoding(Fhir.CODES, "patient-reported");
    Elements.walk(form, QuestionnaireItemComponent.class, item -> add(item, map));
    for (Extension scoring : form.getExtensionsByUrl(Fhir.extension("scoring-algorithm"))) {
      if ("sum".equals(Fhir.text(scoring, "method"))) {
        List<String> fields =
            scoring.getExtensionsByUrl("parameter").stream()
                .filter(Extension::hasValue)
                .map(parameter -> parameter.getValue().primitiveValue())
                .toList();
        scores.add(Question.sum(fields, title));
      }
    }
  }

  private void add(QuestionnaireItemComponent item, FieldMap map) {
    Question question = Question.of(item, title);
    byLinkId.put(item.getLinkId(), question);
    item.getCode().forEach(code -> byCode.put(code.getSystem() + "|" + code.getCode(), question));
    FieldMapping row =
        name.isEmpty() || isBlank(item.getLinkId()) ? null : map.rowOf(item.getLinkId());
    if (row != null) {
      Question translated = question.translated(row.choices());
      row.variables()
          .forEach(target -> mapped.add(new MappedField(row.field(), target, translated)));
      if (!question.method.isEmpty()) {
        row.variables().stream()
            .filter(FieldTarget.Variable::qualifier)
            .forEach(calculatedQualifiers::add);
      }
    }
  }

  Question answered(String linkId) {
    return byLinkId.getOrDefault(linkId, Question.UNKNOWN);
  }

  /** The question whose code an observation has, as when it was extracted from a response. */
  Question coded(Observation observation) {
    for (Coding code : observation.getCode().getCoding()) {
      Question question = byCode.get(code.getSystem() + "|" + code.getCode());
      if (question != null) {
        return question;
      }
    }
    return Question.UNKNOWN;
  }

  /** The question behind an observation that this form's table or the field map made. */
  Question behind(Observation observation, RowOrigin origin) {
    Question question = bySlot.get(origin.slot());
    // A FHIR folder may be converted without the study's own table for the form.
    return question.equals(Question.UNKNOWN) && scores.size() == 1 && observation.hasDerivedFrom()
        ? scores.get(0)
        : question;
  }

  private Question atSlot(String slot) {
    RowOrigin origin = new RowOrigin(name, "", "", slot);
    return origin.isMapped() ? inFieldMap(origin.domain(), origin.mapRow()) : inTable(slot);
  }

  /** The sum, or the one field, that the form's table puts into the value of a resource. */
  private Question inTable(String slot) {
    List<Question> found = new ArrayList<>();
    for (TableRow row :
        name.matches("\\w+") ? files.rows(FormMappings.fileOf(name)) : List.<TableRow>of()) {
      String path = row.get("path");
      if (!MappingTable.words(row.get("resource")).contains(slot)
          || !path.startsWith("value")
          || path.matches(".*\\.(unit|code|system|comparator)")) {
        continue;
      }
      if (row.get("convert").equals("sum")) {
        return Question.sum(MappingTable.words(row.get("value")), title);
      }
      Question question = byLinkId.get(row.get("column"));
      if (question != null && !found.contains(question)) {
        found.add(question);
      }
    }
    return found.size() == 1 ? found.get(0) : Question.UNKNOWN;
  }

  /**
   * The result of a field map's row. The row is named after that field, or after another with the
   * same topic, such as the one that names the test. Of several, the numbers in the names must
   * agree.
   */
  private Question inFieldMap(String domain, String key) {
    String anchor = StringUtils.substringBefore(key, '.');
    List<MappedField> fields =
        mapped.stream().filter(field -> field.target().domain().equals(domain)).toList();
    List<String> topics =
        fields.stream()
            .filter(field -> RowOrigin.keyOf(field.name()).equals(anchor))
            .map(field -> field.target().topic())
            .toList();
    List<MappedField> results =
        fields.stream()
            .filter(field -> field.isResult() && topics.contains(field.target().topic()))
            .toList();
    List<Predicate<MappedField>> tests =
        List.of(
            field -> RowOrigin.keyOf(field.name()).equals(anchor),
            field -> true,
            field -> StringUtils.getDigits(field.name()).equals(StringUtils.getDigits(anchor)));
    return tests.stream()
        .map(test -> results.stream().filter(test).map(MappedField::question).distinct().toList())
        .filter(found -> found.size() == 1)
        .map(found -> found.get(0))
        .findFirst()
        .orElse(Question.UNKNOWN);
  }
}
