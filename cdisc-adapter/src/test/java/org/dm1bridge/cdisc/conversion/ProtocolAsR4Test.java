package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A protocol that is written as FHIR is valid R4. */
class ProtocolAsR4Test {
  private static final Pattern R5 =
      Pattern.compile("http://hl7.org/fhir/5.0/StructureDefinition/extension-([\\w.]+)");

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "usdm/CDISC_Pilot_Study",
        "usdm/EliLilly_NCT03421379_Diabetes",
        "usdm/observational",
        "udp/JPMA001-Bundle"
      })
  void isValidR4(String name) {
    assertValid(Needs.shared("data/protocol/" + name + ".json"));
  }

  @Test
  void everyM11ElementIsValidR4() {
    assertValid(Needs.project("cdisc-adapter/src/test/resources/protocol/m11-elements.json"));
  }

  /**
   * The validator has no table of other versions' elements, so the R5 model checks the extensions
   * that name one.
   */
  private void assertValid(Path protocol) {
    Output fhir = Conversions.convert(protocol, "fhir", scratch.resolve("fhir"));
    assertThat(BaseR4.errors(fhir.folder())).isEmpty();
    assertThat(
            R5.matcher(String.join("", fhir.data().values()))
                .results()
                .map(url -> url.group(1))
                .distinct())
        .isNotEmpty()
        .allMatch(ProtocolAsR4Test::isInR5);
  }

  private static boolean isInR5(String path) {
    List<String> steps = List.of(path.split("\\.", -1));
    org.hl7.fhir.r5.model.Base element =
        org.hl7.fhir.r5.model.ResourceFactory.createResource(steps.get(0));
    for (String step : steps.subList(1, steps.size() - 1)) {
      element = element.addChild(step);
    }
    return element.getNamedProperty(steps.get(steps.size() - 1)) != null;
  }
}
