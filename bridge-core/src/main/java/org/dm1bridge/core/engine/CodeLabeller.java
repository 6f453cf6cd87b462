package org.dm1bridge.core.engine;

import java.util.HashMap;
import java.util.Map;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Gives bare codes their labels, from the study's terminology files and then the built-in table.
 */
public final class CodeLabeller {

  private final Map<String, Map<String, String>> bySystem = new HashMap<>();
  private final Map<String, Finding> warnings = new HashMap<>();

  public CodeLabeller(Terminology terminology, Study study) {
    CodeSystems systems = terminology.systems();
    LabelFileReader reader =
        new LabelFileReader(
            systems,
            (system, code, label) ->
                bySystem.computeIfAbsent(system, url -> new HashMap<>()).putIfAbsent(code, label));
    study.files("terminology").forEach(file -> reader.read(InputFile.of(file)));
    terminology
        .files()
        .list("terminology/labels")
        .forEach(file -> reader.readRows(terminology.files().rows(file)));
    Finding unlabelled =
        Finding.warning(
            "code-without-label",
            "Some codes have no label, so the code stands in its place. List a file of labels, such as hp.obo, under terminology in study.yaml.");
    // Only the systems that have prefixes are ontologies. HL7's own codes are words already.
    systems.all().stream()
        .filter(system -> !system.prefixes().isEmpty())
        .forEach(system -> warnings.put(system.url(), unlabelled.in("code")));
  }

  /** The label of a code, or null. */
  @Nullable String of(@Nullable String system, @Nullable String code) {
    return bySystem.getOrDefault(system, Map.of()).get(code == null ? "" : code);
  }

  /** Labels each Coding that has no display, and warns of those that nothing labels. */
  public void apply(HubRecord record) {
    record.editAll(
        resource ->
            Elements.walk(
                resource,
                element -> {
                  if (element instanceof CodeableConcept concept) {
                    label(concept, resource, record);
                  }
                }));
  }

  private void label(CodeableConcept concept, Resource resource, HubRecord record) {
    boolean labelled = concept.hasText();
    for (Coding coding : concept.getCoding()) {
      if (!coding.hasDisplay() && coding.hasSystem()) {
        coding.setDisplay(of(coding.getSystem(), coding.getCode()));
      }
      labelled |= coding.hasDisplay();
    }
    Finding warning =
        labelled || !concept.hasCoding()
            ? null
            : warnings.get(concept.getCodingFirstRep().getSystem());
    if (warning != null) {
      record.report(warning.quoting(concept.getCodingFirstRep().getCode()), resource, concept);
    }
  }
}
