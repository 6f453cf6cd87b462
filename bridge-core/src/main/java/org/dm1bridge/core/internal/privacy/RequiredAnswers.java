package org.dm1bridge.core.internal.privacy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;

/**
 * Marks as masked the required answers that de-identification takes out of a response to one of the
 * project's own forms, so that the response stays valid. Thread-safe.
 */
final class RequiredAnswers {
  /** A form's items in their order, and those of them that are always required. */
  private record Form(List<String> items, Set<String> required) {}

  private final Map<String, Form> byCanonical = new ConcurrentHashMap<>();

  void learn(Questionnaire form) {
    List<String> items = new ArrayList<>();
    Set<String> required = new HashSet<>();
    for (QuestionnaireItemComponent item : form.getItem()) {
      items.add(item.getLinkId());
      if (item.hasRequired() && Fhir.isTrue(item.getRequiredElement()) && !item.hasEnableWhen()) {
        required.add(item.getLinkId());
      }
    }
    if (!required.isEmpty() && String.valueOf(form.getUrl()).startsWith(Fhir.BASE)) {
      byCanonical.put(form.getUrl() + "|" + form.getVersion(), new Form(items, required));
    }
  }

  /** Runs a step that may take answers out of a response, and marks the required ones. */
  void around(QuestionnaireResponse response, Runnable step) {
    Form form = byCanonical.get(String.valueOf(response.getQuestionnaire()));
    if (form == null) {
      step.run();
      return;
    }
    Set<String> lost = answered(response, form);
    step.run();
    lost.removeAll(answered(response, form));
    if (!lost.isEmpty()) {
      response.getItem().removeIf(item -> lost.contains(item.getLinkId()));
      for (String item : lost) {
        response
            .addItem()
            .setLinkId(item)
            .addAnswer()
            .addExtension(Fhir.DATA_ABSENT, new CodeType("masked"));
      }
      response.getItem().sort(Comparator.comparing(item -> form.items().indexOf(item.getLinkId())));
    }
  }

  private static Set<String> answered(QuestionnaireResponse response, Form form) {
    Set<String> found = new HashSet<>();
    for (QuestionnaireResponseItemComponent item : response.getItem()) {
      if (form.required().contains(item.getLinkId()) && item.hasAnswer()) {
        found.add(item.getLinkId());
      }
    }
    return found;
  }
}
