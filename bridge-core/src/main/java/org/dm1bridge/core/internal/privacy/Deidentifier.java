package org.dm1bridge.core.internal.privacy;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.privacy.freetext.FreeTextGuard;
import org.dm1bridge.core.internal.privacy.freetext.FreeTextRules;
import org.dm1bridge.core.internal.privacy.search.IdentifierSearch;
import org.dm1bridge.core.internal.privacy.search.IdentifyingTexts;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Basic;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.FamilyMemberHistory;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.hl7.fhir.r4.model.Resource;

/**
 * Takes every direct identifier of a subject or a relative out of a record, whatever its source and
 * whatever profile it claims. Only what the {@link AllowList} names stays. Thread-safe.
 */
public final class Deidentifier {
  private static final Finding NOT_ALLOWED =
      Finding.warning(
          "resource-not-allowed",
          "This type of resource may not leave, so it was withheld. List it in fhir/allowed-elements.csv if it should.");

  private final ZoneId site;
  private final AllowList allowed;
  private final IdentifierSearch search;
  private final FreeTextRules freeText;
  private final IdentifyingAnswers answers;
  private final RequiredAnswers required = new RequiredAnswers();

  public Deidentifier(Study study, MappingFiles files) {
    site = study.timezone();
    allowed = new AllowList(files);
    search = new IdentifierSearch(files);
    freeText = new FreeTextRules(study, files);
    answers = new IdentifyingAnswers(files);
  }

  public void apply(SubjectRecord record) {
    answers.apply(record);
    List<Base> births = new ArrayList<>(record.birthDates());
    List<Resource> unlisted = new ArrayList<>();
    for (Resource resource : record.resources()) {
      learn(resource, record, births);
      if (resource instanceof DomainResource container && container.hasContained()) {
        container.getContained().forEach(inner -> learn(inner, record, births));
      }
      if (!allowed.allows(resource.fhirType())) {
        unlisted.add(resource);
        record.report(NOT_ALLOWED.quoting(resource.fhirType()), resource, null);
      }
    }
    record.remove(unlisted, Fate.WITHHELD, "not on the list of what may leave");
    Set<String> days = new HashSet<>();
    for (Base birth : births) {
      Elements.walk(
          birth,
          BaseDateTimeType.class,
          date -> days.add(date.getValue() == null ? "" : Times.siteDate(date, site)));
    }
    days.removeIf(day -> day.length() != ElementStripper.DAY_LENGTH);
    days.forEach(day -> record.secrets().add(LocalDate.parse(day)));
    FreeTextGuard texts = new FreeTextGuard(record, search.searchFor(record.secrets()), freeText);
    ElementStripper stripper = new ElementStripper(record, allowed, site, texts, days);
    record.editAll(
        resource -> {
          if (resource instanceof QuestionnaireResponse response) {
            required.around(response, () -> stripper.strip(response));
          } else {
            stripper.strip(resource);
          }
        });
    record.secrets().searchWith(texts::mustHide);
  }

  private static void learn(Resource resource, SubjectRecord record, List<Base> births) {
    if (resource instanceof Patient patient) {
      births.add(patient.getBirthDateElement());
    } else if (resource instanceof RelatedPerson person) {
      births.add(person.getBirthDateElement());
    } else if (!(resource instanceof FamilyMemberHistory relative)) {
      ItemNumbers.learn(resource, record.secrets());
      return;
    } else if (relative.hasBorn()) {
      births.add(relative.getBorn());
    }
    IdentifyingTexts.learn(resource, record);
  }

  /**
   * Applies the allow list to the study's questionnaires too, and the rules for text to its rows
   * that are about no subject. A protocol is not subject data.
   */
  public void applyToStudy(HubRecord study) {
    List<Questionnaire> forms = study.all(Questionnaire.class);
    forms.forEach(freeText::learn);
    forms.forEach(required::learn);
    forms.forEach(new ElementStripper(study, allowed, site, null, Set.of())::strip);
    List<Resource> rows =
        study.resources().stream()
            .filter(resource -> resource instanceof Basic || resource instanceof Device)
            .filter(resource -> RowOrigin.of(resource) != null)
            .toList();
    if (!rows.isEmpty()) {
      FreeTextGuard texts = new FreeTextGuard(study, search.searchFor(study.secrets()), freeText);
      rows.forEach(new ElementStripper(study, allowed, site, texts, Set.of())::strip);
    }
  }
}
