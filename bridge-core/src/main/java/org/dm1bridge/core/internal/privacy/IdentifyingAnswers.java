package org.dm1bridge.core.internal.privacy;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.privacy.AnswerScreen.Action;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemAnswerComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Withholds the Observations, components and answers to questionnaires from elsewhere that record
 * an identifier, such as a name or an address, and coarsens those that are an exact age.
 * Thread-safe.
 */
final class IdentifyingAnswers {
  private static final String WHY = "a direct identifier";
  private static final Finding WITHHELD =
      Finding.warning(
          "identifying-observation",
          "This Observation, or a component of it, records an identifier, so that was withheld.");
  private static final Finding ANSWER_WITHHELD =
      Finding.warning(
          "identifying-answer",
          "An answer of this QuestionnaireResponse is an identifier, so it was withheld.");

  private final AnswerScreen screen;

  IdentifyingAnswers(MappingFiles files) {
    screen = new AnswerScreen(files);
  }

  void apply(SubjectRecord record) {
    List<Observation> whole = new ArrayList<>();
    for (Observation observation : record.all(Observation.class)) {
      Action own = judge(observation.getCode(), observation.getValue(), null, record);
      List<Action> parts = new ArrayList<>(0);
      if (observation.hasComponent()) {
        for (ObservationComponentComponent part : observation.getComponent()) {
          parts.add(judge(part.getCode(), part.getValue(), observation.getCode(), record));
        }
      }
      if (own == Action.WITHHOLD) {
        whole.add(observation);
      } else if (own != Action.KEEP
          || parts.contains(Action.WITHHOLD)
          || parts.contains(Action.COARSEN)) {
        record.edit(observation, editable -> change(editable, own, parts, record));
      }
      if (own == Action.WITHHOLD || parts.contains(Action.WITHHOLD)) {
        record.report(WITHHELD, observation, null);
      }
    }
    record.remove(whole, Fate.WITHHELD, WHY);
    for (QuestionnaireResponse response : record.all(QuestionnaireResponse.class)) {
      // The project's own forms were judged with their dictionary, which says more.
      if (!String.valueOf(response.getQuestionnaire()).startsWith(Fhir.BASE)) {
        record.edit(response, editable -> screenItems(editable.getItem(), "", editable, record));
      }
    }
  }

  private void change(
      Observation observation, Action own, List<Action> parts, SubjectRecord record) {
    if (own == Action.COARSEN) {
      coarsen(observation.getValue(), observation, record);
    }
    for (int i = parts.size() - 1; i >= 0; i--) {
      if (parts.get(i) == Action.WITHHOLD) {
        record.ledger().remove(observation.getComponent().remove(i), Fate.WITHHELD, WHY);
      } else if (parts.get(i) == Action.COARSEN) {
        coarsen(observation.getComponent().get(i).getValue(), observation, record);
      }
    }
  }

  private void coarsen(Type age, Resource resource, SubjectRecord record) {
    screen.coarsen(age);
    for (Base element : List.of(age, resource)) {
      record.ledger().generalise(resource, element, IdentifierRule.WHOLE_AGE);
    }
  }

  private Action judge(
      CodeableConcept code,
      @Nullable Type value,
      @Nullable CodeableConcept panel,
      SubjectRecord record) {
    if (value == null || !screen.mayIdentify(value)) {
      return Action.KEEP;
    }
    List<String> codes =
        code.getCoding().stream().map(Coding::getCode).filter(Objects::nonNull).toList();
    List<String> headings = panel == null ? List.of() : labels(panel);
    return screen.judge(new AnswerScreen.Prompt("", codes, labels(code), headings), value, record);
  }

  private static List<String> labels(CodeableConcept code) {
    return Stream.concat(
            Stream.ofNullable(code.getText()), code.getCoding().stream().map(Coding::getDisplay))
        .filter(Objects::nonNull)
        .toList();
  }

  private void screenItems(
      List<QuestionnaireResponseItemComponent> items,
      String heading,
      QuestionnaireResponse response,
      SubjectRecord record) {
    for (QuestionnaireResponseItemComponent item : items) {
      String linkId = Objects.requireNonNullElse(item.getLinkId(), "");
      String text = Objects.requireNonNullElse(item.getText(), "");
      // LOINC's forms end an item's linkId or definition in its code.
      List<String> codes =
          Stream.of(linkId, Objects.requireNonNullElse(item.getDefinition(), ""))
              .map(path -> path.substring(path.lastIndexOf('/') + 1))
              .toList();
      AnswerScreen.Prompt prompt =
          new AnswerScreen.Prompt(linkId, codes, List.of(text), List.of(heading));
      for (QuestionnaireResponseItemAnswerComponent answer : item.getAnswer()) {
        Type value = answer.getValue();
        Action action =
            value != null && screen.mayIdentify(value)
                ? screen.judge(prompt, value, record)
                : Action.KEEP;
        if (action == Action.COARSEN) {
          coarsen(answer.getValue(), response, record);
        } else if (action == Action.WITHHOLD && !(value instanceof BaseDateTimeType)) {
          // A birth date stays for the de-identifier, which cuts it to its month.
          record.ledger().remove(answer.getValue(), Fate.WITHHELD, WHY);
          answer.setValue(null);
          record.report(ANSWER_WITHHELD, response, null);
        }
        screenItems(answer.getItem(), text, response, record);
      }
      item.getAnswer().removeIf(QuestionnaireResponseItemAnswerComponent::isEmpty);
      screenItems(item.getItem(), text.isEmpty() ? linkId : text, response, record);
    }
  }
}
