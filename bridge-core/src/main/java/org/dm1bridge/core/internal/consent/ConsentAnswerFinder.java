package org.dm1bridge.core.internal.consent;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.ConsentFields.Answer;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemAnswerComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Finds answers to consent questions in the hub: in QuestionnaireResponses, and in the survey
 * Observations that SDTM's QS rows become. Thread-safe.
 */
public final class ConsentAnswerFinder {
  private static final String REDCAP_FIELD = Fhir.extension("redcap-field");
  private static final String SDTM_VARIABLE = Fhir.extension("sdtm-variable");

  private final ConsentFields fields;

  /** The questions of each known questionnaire, by its URL and then by link id. */
  private final Map<String, Map<String, QuestionnaireItemComponent>> items = new HashMap<>();

  private final Map<String, String> titles = new HashMap<>();

  public ConsentAnswerFinder(ConsentFields fields, List<Questionnaire> questionnaires) {
    this.fields = fields;
    for (Questionnaire questionnaire : questionnaires) {
      Map<String, QuestionnaireItemComponent> byLink =
          items.computeIfAbsent(String.valueOf(questionnaire.getUrl()), url -> new HashMap<>());
      titles.put(questionnaire.getUrl(), Objects.toString(questionnaire.getTitle(), ""));
      Elements.walk(
          questionnaire.copy(),
          QuestionnaireItemComponent.class,
          item -> byLink.put(item.getLinkId(), item));
    }
  }

  /** Passes the subject's refusals and withdrawals on to the gate, and returns the record. */
  public SubjectRecord apply(SubjectRecord record) {
    List<Answer> answers = new ArrayList<>(0);
    for (Resource resource : record.resources()) {
      if (resource instanceof QuestionnaireResponse response
          && response.getStatus()
              != QuestionnaireResponse.QuestionnaireResponseStatus.ENTEREDINERROR) {
        String url = StringUtils.substringBefore(response.getQuestionnaire(), "|");
        RowOrigin origin = RowOrigin.of(response);
        // The status of a consent form is no answer of the subject's.
        String status = origin == null ? "" : origin.table() + "_complete";
        read(
            response.getItem().stream().filter(item -> !status.equals(item.getLinkId())).toList(),
            url,
            answers);
      } else if (resource instanceof Observation observation && isSurveyAnswer(observation)) {
        read(observation, answers);
      }
    }
    if (!answers.isEmpty()) {
      fields.apply(answers, record);
    }
    return record;
  }

  private void read(
      List<QuestionnaireResponseItemComponent> answered, @Nullable String url, List<Answer> into) {
    for (QuestionnaireResponseItemComponent item : answered) {
      QuestionnaireItemComponent asked =
          items.getOrDefault(url, Map.of()).get(item.getLinkId() == null ? "" : item.getLinkId());
      String label =
          asked != null && isNotBlank(asked.getText()) ? asked.getText() : item.getText();
      if (item.hasAnswer()) {
        for (QuestionnaireResponseItemAnswerComponent answer : item.getAnswer()) {
          if (asked == null || !isNoRefusal(asked, answer.getValue())) {
            add(titles.getOrDefault(url, ""), item.getLinkId(), label, answer.getValue(), into);
          }
          if (answer.hasItem()) {
            read(answer.getItem(), url, into);
          }
        }
      }
      if (item.hasItem()) {
        read(item.getItem(), url, into);
      }
    }
  }

  /** Whether a person said in a field map that this choice is no refusal, whatever its wording. */
  private static boolean isNoRefusal(QuestionnaireItemComponent asked, @Nullable Type value) {
    Extension field = Fhir.find(asked, REDCAP_FIELD);
    String code =
        value instanceof Coding coding
            ? coding.getCode()
            : value instanceof BooleanType flag && flag.hasValue()
                ? (flag.booleanValue() ? "1" : "0")
                : null;
    return field != null
        && code != null
        && Elements.extensions(field).stream()
            .filter(part -> ConsentFields.NO_REFUSAL.equals(part.getUrl()) && part.hasValue())
            .anyMatch(part -> code.equals(part.getValue().primitiveValue()));
  }

  private static boolean isSurveyAnswer(Observation observation) {
    return observation.getValue() != null
        && !(observation.getValue() instanceof Quantity)
        && observation.getStatus() != Observation.ObservationStatus.ENTEREDINERROR
        && observation.hasCategory()
        && observation.getCategory().stream()
            .filter(CodeableConcept::hasCoding)
            .flatMap(category -> category.getCoding().stream())
            .anyMatch(coding -> "survey".equals(coding.getCode()));
  }

  private void read(Observation observation, List<Answer> into) {
    Map<String, String> variables = new HashMap<>();
    for (Extension extension : Elements.extensions(observation)) {
      if (SDTM_VARIABLE.equals(extension.getUrl())) {
        variables.put(Fhir.text(extension, "name"), Fhir.text(extension, "value"));
      }
    }
    CodeableConcept code = observation.hasCode() ? observation.getCode() : new CodeableConcept();
    String name = code.hasCoding() ? code.getCoding().get(0).getCode() : code.getText();
    RowOrigin origin = RowOrigin.of(observation);
    // The report and the study file name a disposition by the variable that has its words.
    name = origin != null && origin.table().equals("DS") ? "DSTERM" : name;
    add(
        Objects.toString(variables.get("QSCAT"), ""),
        variables.getOrDefault("QSSPID", name),
        variables.getOrDefault("QSFULLNM", wordsOf(code)),
        observation.getValue(),
        into);
  }

  private void add(
      String form,
      @Nullable String name,
      @Nullable String label,
      @Nullable Type value,
      List<Answer> into) {
    String text = wordsOf(value);
    if (text == null || name == null) {
      return;
    }
    boolean coded = value instanceof Coding || value instanceof CodeableConcept;
    ConsentQuestion.Type type =
        coded
            ? ConsentQuestion.Type.CHOICE
            : value instanceof BaseDateTimeType
                ? ConsentQuestion.Type.DATE
                : value instanceof BooleanType || (text.length() <= 3 && fields.isYesOrNo(text))
                    ? ConsentQuestion.Type.YES_NO
                    : ConsentQuestion.Type.TEXT;
    List<String> choices = coded ? List.of(text) : List.of();
    ConsentField field =
        fields.recognise(
            new ConsentQuestion(form, name, Objects.toString(label, name), type, choices));
    if (field != null) {
      into.add(new Answer(field, text));
    }
  }

  private static @Nullable String wordsOf(@Nullable Type value) {
    if (value instanceof CodeableConcept concept) {
      return isNotBlank(concept.getText()) || !concept.hasCoding()
          ? concept.getText()
          : wordsOf(concept.getCoding().get(0));
    }
    if (value instanceof Coding coding) {
      return isNotBlank(coding.getDisplay()) ? coding.getDisplay() : coding.getCode();
    }
    return value instanceof StringType
            || value instanceof BooleanType
            || value instanceof BaseDateTimeType
        ? value.primitiveValue()
        : null;
  }
}
