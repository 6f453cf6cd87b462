package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The product's own FHIR reads back as it was, in every format. */
class FhirRoundTripTest {
  @ParameterizedTest
  @ValueSource(strings = {"ndjson", "bundle", "xml"})
  void theSampleRegistryReadsBackToTheSameBytes(String format, @TempDir Path work) {
    Path registry = Needs.project("samples/registry");
    Output direct = Cli.convert(registry, "fhir", work.resolve("direct"));
    Output between =
        format.equals("ndjson")
            ? direct
            : Cli.convert(registry, "fhir", work.resolve("between"), "--format", format);
    Output back = Cli.convert(between.folder(), "fhir", work.resolve("back"));
    assertThat(direct.resources("Observation")).hasSizeGreaterThan(500);
    assertThat(direct.findings("element-not-allowed")).isEmpty();
    assertThat(back.data().keySet()).isEqualTo(direct.data().keySet());
    direct
        .data()
        .keySet()
        .forEach(
            name ->
                assertThat(back.text(name).lines().toList())
                    .as(name)
                    .containsExactlyElementsOf(direct.text(name).lines().toList()));
    assertThat(back.report().at("/values/mapped")).isEqualTo(back.report().at("/values/read"));
  }

  @Test
  void theCohortGivesTheSameDatasetsByWayOfFhir(@TempDir Path work) {
    Path cohort = Needs.shared("data/rarelink/cohort-redcap.json");
    Output direct = Cli.convert(cohort, "sdtm", work.resolve("direct"));
    Output via =
        Cli.convert(
            Cli.convert(cohort, "fhir", work.resolve("fhir")).folder(),
            "sdtm",
            work.resolve("via"));
    assertThat(via.data()).containsKeys("dm.xpt", "lb.xpt").isEqualTo(direct.data());
  }

  @Test
  void textAndDigitsSurviveXml(@TempDir Path work) throws IOException {
    FhirInputFolder in =
        new FhirInputFolder(work)
            .with(
                "a.ndjson",
                FhirInputFolder.PATIENT,
                FhirInputFolder.glucose(
                    "a",
                    FhirInputFolder.OF_PATIENT
                        + ",'valueString':'two\\nlines\\t<&> é 😀','referenceRange':[{'low':{'value':0.000000100},'high':{'value':100.0}}]"),
                FhirInputFolder.glucose(
                    "b", FhirInputFolder.OF_PATIENT + ",'valueString':'bell\\u0007s'"));
    Output xml = in.convert("fhir", 0, "--format", "xml");
    Output back = Cli.convert(xml.folder(), "fhir", work.resolve("back"));
    assertThat(back.elements("Observation/valueString"))
        .containsExactlyInAnyOrder("two\nlines\t<&> é 😀", "bell s");
    assertThat(back.text("Observation.ndjson")).contains("0.000000100", "100.0");
    assertThat(xml.findings("control-character")).hasSize(1);
  }
}
