package org.dm1bridge.cdisc.internal.sdtm.provenance;

import ca.uhn.fhir.model.api.TemporalPrecisionEnum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Finds the form and question that a row came from, and who reported it. Thread-safe. */
final class RowTracer {
  enum Reporter {
    SUBJECT,
    STAFF,
    UNSTATED
  }

  record Trace(@Nullable SourceForm form, Question question, Reporter reporter) {}

  private static final Question FROM_OBSERVATIONS =
      Question.derived("The source derived it from other results, and gives no formula.");

  private final List<SourceForm> forms = new ArrayList<>();
  private final Map<String, SourceForm> byCanonical = new HashMap<>();
  private final Map<String, SourceForm> byName = new HashMap<>();

  RowTracer(HubRecord studyData, Run run) {
    for (Questionnaire questionnaire : studyData.all(Questionnaire.class)) {
      SourceForm form = new SourceForm(questionnaire, run.mappings(), run.fieldMap());
      forms.add(form);
      byCanonical.put(questionnaire.getUrl() + "|" + questionnaire.getVersion(), form);
      byCanonical.putIfAbsent(questionnaire.getUrl(), form);
      byCanonical.putIfAbsent(Fhir.key(questionnaire), form);
      if (!form.name.isEmpty()) {
        byName.put(form.name, form);
      }
    }
  }

  List<SourceForm> forms() {
    return forms;
  }

  /** Traces the rows of one subject. */
  final class OfSubject {
    private final SubjectRecord record;
    private @Nullable Map<RowOrigin, QuestionnaireResponse> responses;

    OfSubject(SubjectRecord record) {
      this.record = record;
    }

    Trace trace(SdtmRow row) {
      Resource resource = row.resource();
      if (resource instanceof QuestionnaireResponse response) {
        SourceForm form = formOf(response);
        Question question = form == null ? Question.UNKNOWN : form.answered(row.get("--SPID"));
        return new Trace(form, question, reporter(response, form));
      }
      RowOrigin origin = byName.isEmpty() ? null : RowOrigin.of(resource);
      SourceForm form = origin == null ? null : byName.get(origin.table());
      QuestionnaireResponse response = form == null || origin == null ? null : responseAt(origin);
      if (!(resource instanceof Observation observation)) {
        return new Trace(form, Question.UNKNOWN, reporter(response, form));
      }
      if (form == null) {
        response = derivedFrom(observation, QuestionnaireResponse.class);
        form = response == null ? null : formOf(response);
      }
      Reporter performer =
          observation.hasPerformer() ? who(observation.getPerformer().get(0)) : Reporter.UNSTATED;
      return new Trace(
          form,
          question(row, observation, form, origin),
          performer == Reporter.UNSTATED ? reporter(response, form) : performer);
    }

    private Question question(
        SdtmRow row,
        Observation observation,
        @Nullable SourceForm form,
        @Nullable RowOrigin origin) {
      TargetCell result = row.cell("--ORRES");
      if (observation.hasComponent() && (result == null || !result.path().startsWith("value"))) {
        return Question.UNKNOWN;
      }
      if (form != null) {
        return origin != null && origin.table().equals(form.name)
            ? form.behind(observation, origin)
            : form.coded(observation);
      }
      // A result in words that rests on others is a judgement, and no calculation.
      return row.has("--STRESN") && derivedFrom(observation, Observation.class) != null
          ? FROM_OBSERVATIONS
          : Question.UNKNOWN;
    }

    private <T extends Resource> @Nullable T derivedFrom(Observation observation, Class<T> type) {
      for (Reference link :
          observation.hasDerivedFrom() ? observation.getDerivedFrom() : List.<Reference>of()) {
        Resource target = record.resolve(link.getReference());
        if (type.isInstance(target)) {
          return type.cast(target);
        }
      }
      return null;
    }

    /** The response that holds the other answers of a form's instance. */
    private @Nullable QuestionnaireResponse responseAt(RowOrigin origin) {
      if (responses == null) {
        responses = new HashMap<>();
        for (QuestionnaireResponse response : record.all(QuestionnaireResponse.class)) {
          RowOrigin own = RowOrigin.of(response);
          if (own != null) {
            responses.put(own.withSlot(""), response);
          }
        }
      }
      return responses.get(origin.withSlot(""));
    }
  }

  private @Nullable SourceForm formOf(QuestionnaireResponse response) {
    String canonical = Objects.requireNonNullElse(response.getQuestionnaire(), "");
    SourceForm form = byCanonical.get(canonical);
    return form != null ? form : byCanonical.get(StringUtils.substringBefore(canonical, '|'));
  }

  /** A response's source gave the answers, and its author wrote them down. */
  private static Reporter reporter(
      @Nullable QuestionnaireResponse response, @Nullable SourceForm form) {
    if (form != null && form.patientReported) {
      return Reporter.SUBJECT;
    }
    if (response == null) {
      return Reporter.UNSTATED;
    }
    if (response.hasSource() || response.hasAuthor()) {
      return who(response.hasSource() ? response.getSource() : response.getAuthor());
    }
    boolean survey =
        form != null
            && form.timedBySurvey
            && response.getAuthored() != null
            && response.getAuthoredElement().getPrecision().compareTo(TemporalPrecisionEnum.DAY)
                > 0;
    return survey ? Reporter.SUBJECT : Reporter.UNSTATED;
  }

  private static Reporter who(Reference person) {
    String link = Objects.requireNonNullElse(person.getReference(), "");
    if (link.startsWith("Patient/") || link.startsWith("RelatedPerson/")) {
      return Reporter.SUBJECT;
    }
    return link.startsWith("Practitioner") || link.startsWith("Organization/")
        ? Reporter.STAFF
        : Reporter.UNSTATED;
  }
}
