package org.dm1bridge.core.internal.profile.conformance;

import static org.apache.commons.lang3.StringUtils.isBlank;
import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.AdverseEvent;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.hl7.fhir.r4.model.MedicationStatement;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Adds the codings that the profiles prefer, beside the source's own: from fhir/diagnosis.csv and
 * fhir/preferred-codings.csv.
 */
final class PreferredCodings {
  static final String RARE_DISEASE = Fhir.extension("rare-disease");

  private static final Set<String> RULED_OUT = Set.of("refuted", "entered-in-error");
  private static final Finding ASSUMED =
      Finding.warning(
              "diagnosis-assumed",
              "This code covers both types of myotonic dystrophy, and was taken for type 1. For type 2, add a code that says so.")
          .in("Condition.code");
  private static final Finding BROADER =
      Finding.warning(
              "diagnosis-too-broad",
              "This code covers more than DM1, so DM1's codes were not added. If it always means DM1 in your data, list it as \"same\" in fhir/diagnosis.csv in a --mappings folder.")
          .in("Condition.code");

  /** What a code says about DM1. Of a concept's codes, the one that comes first here decides. */
  private enum Meaning {
    OTHER,
    SAME,
    USUALLY,
    BROADER,
    NOTHING
  }

  private final Terminology terminology;
  private final CodeSystems systems;
  private final Map<String, Meaning> meanings = new HashMap<>();
  private final List<Coding> diagnosis = new ArrayList<>();
  private final Map<String, List<Coding>> preferred = new HashMap<>();
  private @Nullable Coding ofPatient;

  PreferredCodings(Terminology terminology) {
    this.terminology = terminology;
    systems = terminology.systems();
    for (TableRow row : terminology.files().rows("fhir/diagnosis.csv")) {
      Coding coding = coding(row, "system", "code");
      Meaning meaning = Meaning.SAME;
      for (String word : row.get("meaning").split(" ", -1)) {
        switch (word) {
          case "preferred" -> diagnosis.add(coding);
          case "patient" -> ofPatient = coding;
          case "same", "usually", "broader", "other" ->
              meaning = Meaning.valueOf(word.toUpperCase(Locale.ROOT));
          default ->
              throw row.mistake(
                  "meaning", "write same, usually, broader, other, preferred or patient.");
        }
      }
      meanings.putIfAbsent(key(coding), meaning);
    }
    for (TableRow row : terminology.files().rows("fhir/preferred-codings.csv")) {
      preferred
          .computeIfAbsent(key(coding(row, "system", "code")), key -> new ArrayList<>())
          .add(coding(row, "preferred_system", "preferred_code"));
    }
  }

  private Coding coding(TableRow row, String system, String code) {
    String label = row.get("label").isEmpty() ? null : row.get("label");
    return new Coding(systems.urlIn(row, system), row.get(code), label);
  }

  /** The same for every spelling of a system and its code, as 273 and ORPHA:273. */
  private String key(Coding coding) {
    CodeSystems.Entry system = systems.withUrl(coding.getSystem());
    String code =
        system == null || isBlank(coding.getCode()) ? null : system.decode(coding.getCode());
    return system == null || code == null
        ? coding.getSystem() + "#" + coding.getCode()
        : system.url() + "#" + code.replace(".", "");
  }

  void apply(Resource resource, HubRecord record) {
    if (resource instanceof Condition condition && condition.hasCode()) {
      CodeableConcept code = condition.getCode();
      addPreferred(code);
      Meaning meaning = meaningOf(code);
      if (meaning == Meaning.SAME || meaning == Meaning.USUALLY) {
        diagnosis.forEach(coding -> add(code, coding));
      }
      if (meaning == Meaning.USUALLY || meaning == Meaning.BROADER) {
        Finding finding = meaning == Meaning.USUALLY ? ASSUMED : BROADER;
        record.report(finding.quoting(code.getCodingFirstRep().getCode()), resource, null);
      }
    } else if (resource instanceof MedicationStatement statement
        && statement.getMedication() instanceof CodeableConcept medicine) {
      addPreferred(medicine);
    } else if (resource instanceof MedicationRequest request
        && request.getMedication() instanceof CodeableConcept medicine) {
      addPreferred(medicine);
    } else if (resource instanceof AdverseEvent event && event.hasEvent()) {
      addPreferred(event.getEvent());
    }
  }

  /** First removes what an earlier pass added, since the source's coding may have changed. */
  private void addPreferred(CodeableConcept concept) {
    if (!concept.getCoding().stream().allMatch(DerivedElements::isDerived)) {
      concept.getCoding().removeIf(DerivedElements::isDerived);
    }
    for (Coding own : List.copyOf(concept.getCoding())) {
      for (Coding more : preferred.getOrDefault(key(own), List.of())) {
        if (concept.getCoding().stream()
            .noneMatch(present -> more.getSystem().equals(present.getSystem()))) {
          add(concept, more);
        }
      }
    }
  }

  private static void add(CodeableConcept concept, Coding coding) {
    if (!concept.hasCoding(coding.getSystem(), coding.getCode())) {
      concept.addCoding(DerivedElements.derived(coding.copy()));
    }
  }

  private Meaning meaningOf(CodeableConcept concept) {
    return concept.getCoding().stream()
        .map(coding -> meanings.getOrDefault(key(coding), Meaning.NOTHING))
        .min(Comparator.naturalOrder())
        .orElse(Meaning.NOTHING);
  }

  /** DM1's Orphanet code, if the subject has a DM1 diagnosis that is not ruled out. */
  @Nullable Coding diseaseOf(SubjectRecord record) {
    for (Condition condition : record.all(Condition.class)) {
      boolean ruledOut =
          condition.hasVerificationStatus()
              && condition.getVerificationStatus().getCoding().stream()
                  .anyMatch(
                      status ->
                          isNotBlank(status.getCode()) && RULED_OUT.contains(status.getCode()));
      if (ofPatient != null
          && !ruledOut
          && condition.hasCode()
          && meaningOf(condition.getCode()) == Meaning.SAME
          && terminology.isOwnDiagnosis(condition)) {
        return ofPatient.copy();
      }
    }
    return null;
  }
}
