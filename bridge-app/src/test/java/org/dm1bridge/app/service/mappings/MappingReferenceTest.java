package org.dm1bridge.app.service.mappings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;

/** Generates docs/mapping-reference.md from the tables, and holds the page against them. */
class MappingReferenceTest {
  private static final String INTRODUCTION =
      """
      # Mapping reference

      Each built-in REDCap field, with its FHIR elements and its SDTM variables. The mappings are model-labelled, and no
      clinician has reviewed them. Variables in brackets are those that the element may also reach, depending on the
      resource's code and dates. A field without an element is an answer in its form's QuestionnaireResponse.

      This page is generated from the [tables](mappings.md): `mvn verify -Dreference.update` writes it again.
      """;

  @Test
  void thePageIsCurrent() throws IOException {
    StringBuilder page = new StringBuilder(INTRODUCTION);
    String form = "";
    for (Crossing line : Crossing.all(new Terminology(new MappingFiles(null)))) {
      if (line.field().isEmpty()) {
        continue;
      }
      if (!line.form().equals(form)) {
        form = line.form();
        page.append("\n## ")
            .append(form)
            .append("\n\n| field | label | FHIR | SDTM |\n|---|---|---|---|\n");
      }
      String candidates =
          line.candidates().isEmpty()
              ? ""
              : " ("
                  + String.join(
                      ", ", line.candidates().subList(0, Math.min(6, line.candidates().size())))
                  + (line.candidates().size() > 6 ? ", …)" : ")");
      page.append(
          Stream.of(
                  "`" + line.field() + "`",
                  line.label(),
                  line.elements().stream()
                      .map(element -> "`" + element + "`")
                      .collect(Collectors.joining("<br>")),
                  (String.join(", ", line.variables()) + candidates).strip())
              .map(cell -> cell.replace("|", "\\|"))
              .collect(Collectors.joining(" | ", "| ", " |\n")));
    }
    Path file = Needs.project("docs/mapping-reference.md");
    if (System.getProperty("reference.update") != null) {
      Files.writeString(file, page);
    }
    assertThat(page).contains("LB.LBORRES");
    assertThat(Files.readString(file))
        .as("Run mvn verify -Dreference.update")
        .isEqualTo(page.toString());
  }
}
