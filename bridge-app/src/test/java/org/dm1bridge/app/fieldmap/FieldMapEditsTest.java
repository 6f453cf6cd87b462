package org.dm1bridge.app.fieldmap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A mapped cell lives in its FHIR element, so what is edited there comes back. */
class FieldMapEditsTest {
  private static final Path PROJECT =
      Needs.project("bridge-app/src/test/cases/mapping/form-shapes/input");

  @TempDir Path work;

  @Test
  void anEditComesBackOrIsReported() throws IOException {
    Output fhir = Cli.convert(PROJECT, "fhir", work.resolve("fhir"));
    edit(fhir, "Observation", "\"value\":131,", "\"value\":138,");
    edit(
        fhir,
        "Observation",
        "\"value\":21.5,\"unit\":\"kg\",\"system\":\"http://unitsofmeasure.org\",\"code\":\"kg\"",
        "\"value\":47,\"unit\":\"LB\",\"system\":\"http://unitsofmeasure.org\",\"code\":\"[lb_av]\"");
    edit(fhir, "Patient", "\"gender\":\"unknown\"", "\"gender\":\"male\"");
    edit(fhir, "Condition", "\"code\":\"refuted\"", "\"code\":\"confirmed\"");
    edit(fhir, "MedicationStatement", "Lamotrigine", "Modafinil");

    Output back = Cli.convert(fhir.folder(), "redcap", work.resolve("back"));

    List<Map<String, String>> rows = back.rows("records.csv");
    assertThat(rows).extracting(row -> row.get("na")).contains("138").doesNotContain("131");
    assertThat(rows.get(0))
        .containsAllEntriesOf(
            Map.of("grip1", "", "grip2", "22.0", "med1", "2", "med1_oth", "", "ck_unit", ""))
        .doesNotContainEntry("dm2", "0");
    assertThat(rows).extracting(row -> row.get("geschlecht")).contains("1").doesNotContain("9");
    assertThat(back.findings("edit-does-not-fit")).hasSize(1);
  }

  private static void edit(Output fhir, String type, String before, String after)
      throws IOException {
    Path file = fhir.folder().resolve(type + ".ndjson");
    String text = Files.readString(file);
    assertThat(text).contains(before);
    Files.writeString(file, text.replace(before, after));
  }
}
