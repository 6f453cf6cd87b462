package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other people's dictionaries, against their model-labelled consent and withdrawal fields. */
class PublicConsentFieldsTest {
  @ParameterizedTest
  @CsvSource({"ibd-3tr", "isaric-covid", "mesulam-registry", "nse-rare-diseases"})
  void theLabelledFieldsAreObeyedAndNoOthers(String name, @TempDir Path folder) throws IOException {
    Path project = Needs.shared("data/dictionaries/" + name);
    Path dictionary = project.resolve("dictionary.csv");
    String idField = Files.readAllLines(dictionary).get(1).split("[,;]", 2)[0];
    Path records = Files.writeString(folder.resolve("records.csv"), idField + "\n1\n");
    Output output =
        Conversions.convert(
            records, "fhir", folder.resolve("out"), options -> options.dictionary(dictionary));
    String obeyed = output.findings("consent-fields").get(0).path("message").asText();
    for (Map<String, String> label : new Output(project).rows("labels.csv")) {
      String target = label.get("target");
      if (target.equals("consent") || target.equals("withdrawal")) {
        assertThat(obeyed).contains(" " + label.get("field") + " (" + target + ")");
      } else if (!target.equals("?")) {
        assertThat(obeyed).doesNotContain(" " + label.get("field") + " (");
      }
    }
  }
}
