package org.dm1bridge.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.testing.Needs;
import org.fhir.ucum.UcumEssenceService;
import org.fhir.ucum.UcumService;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodeLabellerTest {
  private static final Terminology TERMS = new Terminology(new MappingFiles(null));
  private static final String HP = "http://purl.obolibrary.org/obo/hp.owl";

  @TempDir Path temp;

  private CodeLabeller labels(Path file) throws IOException {
    Path study = Files.writeString(temp.resolve("study.yaml"), "terminology: ['" + file + "']");
    return new CodeLabeller(TERMS, StudyFile.read(InputFile.of(study), any -> true));
  }

  @Test
  void readsAPublishedOboFile() throws IOException {
    assertThat(
            labels(Needs.shared("data/units/uo.obo"))
                .of("http://purl.obolibrary.org/obo/uo.owl", "UO:0000175"))
        .isEqualTo("gram per liter");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "code,label\nHP:0002553,Arched brow",
        "System;Code;Display\nhp;hp_0002553;Arched brow",
        "{\"resourceType\":\"CodeSystem\",\"url\":\"http://human-phenotype-ontology.org\",\"concept\":[{\"code\":\"HP:0000001\",\"concept\":[{\"code\":\"HP:0002553\",\"display\":\"Arched brow\"}]}]}"
      })
  void labelsABareCodeAndWarnsOfOneThatNothingLabels(String content) throws IOException {
    SubjectRecord record = new SubjectRecord(Study.NONE, "1");
    for (String code : List.of("HP:0002553", "HP:0000400")) {
      record.add(
          new Observation()
              .setCode(new CodeableConcept(new Coding(HP, code, null)))
              .setId(code.substring(3)));
    }
    labels(Files.writeString(temp.resolve("labels"), content)).apply(record);
    assertThat(record.all(Observation.class))
        .extracting(found -> found.getCode().getCodingFirstRep().getDisplay())
        .containsExactly("Arched brow", null);
    assertThat(record.findings()).extracting(Finding::value).containsExactly("HP:0000400");
  }

  @Test
  void everyUnitOfTheListIsUcumAndHasTheOntologysLabel() throws Exception {
    CodeLabeller ontology = labels(Needs.shared("data/units/uo.obo"));
    UcumService ucum =
        new UcumEssenceService(CodeLabellerTest.class.getResourceAsStream("/ucum-essence.xml"));
    assertThat(TERMS.list("uo-units").choices())
        .hasSizeGreaterThan(100)
        .allSatisfy(
            unit -> {
              assertThat(ucum.validate(unit.code())).isNull();
              assertThat(
                      ontology.of(
                          "http://purl.obolibrary.org/obo/uo.owl", unit.value().replace('_', ':')))
                  .isEqualTo(unit.label());
            });
  }
}
