package org.dm1bridge.core.engine;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.HashMap;
import java.util.Map;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.UncodedTerm;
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
  private static final Finding UNLABELLED =
      Finding.warning(
              "code-without-label",
              "Some codes have no label, so the code stands in its place. Give the study a table of their labels.")
          .in("code");

  private final Map<String, Map<String, String>> bySystem = new HashMap<>();

  /** Each ontology's short name, by its URL. */
  private final Map<String, String> ontologies = new HashMap<>();

  public CodeLabeller(Terminology terminology, Study study) {
    CodeSystems systems = terminology.systems();
    LabelFileReader reader = new LabelFileReader(systems, bySystem);
    study.files("terminology").forEach(file -> reader.read(InputFile.of(file)));
    terminology
        .files()
        .list("terminology/labels")
        .forEach(file -> reader.readRows(terminology.files().rows(file)));

    // Only the systems that have prefixes are ontologies. HL7's own codes are words already.
    systems.all().stream()
        .filter(system -> !system.prefixes().isEmpty())
        .forEach(system -> ontologies.put(system.url(), system.name()));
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
                resource, CodeableConcept.class, concept -> label(concept, resource, record)));
  }

  private void label(CodeableConcept concept, Resource resource, HubRecord record) {
    boolean labelled = isNotBlank(concept.getText());
    for (Coding coding : concept.getCoding()) {
      if (!coding.hasDisplayElement() && isNotBlank(coding.getSystem())) {
        coding.setDisplay(of(coding.getSystem(), coding.getCode()));
      }
      labelled |= isNotBlank(coding.getDisplay());
    }
    if (!labelled
        && concept.hasCoding()
        && ontologies.containsKey(concept.getCodingFirstRep().getSystem())) {
      Coding bare = concept.getCodingFirstRep();
      if (bare.getCode() != null) {
        record
            .uncoded()
            .add(
                new UncodedTerm(
                    "terminology", ontologies.getOrDefault(bare.getSystem(), ""), bare.getCode()));
      }
      record.report(UNLABELLED.quoting(concept.getCodingFirstRep().getCode()), resource, concept);
    }
  }
}
