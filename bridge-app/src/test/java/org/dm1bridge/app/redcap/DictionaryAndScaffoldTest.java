package org.dm1bridge.app.redcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.ExportCells;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DictionaryAndScaffoldTest {
  private static final String NAME = "Variable / Field Name";
  private static final String CHOICES = "Choices, Calculations, OR Slider Labels";
  private static final Pattern REFERENCE =
      Pattern.compile("\\[(\\w+)(?:\\(([^)]+)\\))?](?:\\s*(?:=|<>|!=)\\s*['\"]([^'\"]+))?");

  @TempDir static Path folder;

  private static List<Map<String, String>> dictionary() throws IOException {
    Path file = folder.resolve("dictionary.csv");
    if (!Files.exists(file)) {
      assertThat(Cli.run("dictionary", "--out", file).status()).isZero();
    }
    return ExportCells.rows(file);
  }

  private static List<String> codes(Map<String, String> field) {
    return Arrays.stream(field.get(CHOICES).split("\\|"))
        .map(choice -> choice.split(",", 2)[0].strip())
        .toList();
  }

  @Test
  void theDictionaryKeepsRedcapsUploadRules() throws IOException {
    List<Map<String, String>> fields = dictionary();

    assertThat(fields.get(0)).containsEntry(NAME, "record_id").containsEntry("Field Type", "text");
    Map<String, Map<String, String>> byName =
        fields.stream().collect(Collectors.toMap(field -> field.get(NAME), field -> field));
    List<String> forms = new ArrayList<>();
    for (Map<String, String> field : fields) {
      String name = field.get(NAME);
      String validation = field.get("Text Validation Type OR Show Slider Number");
      if (forms.isEmpty() || !forms.get(forms.size() - 1).equals(field.get("Form Name"))) {
        forms.add(field.get("Form Name"));
      }
      assertThat(name).matches("[a-z][a-z0-9_]{0,99}").doesNotEndWith("_complete");
      assertThat(field.get("Field Label")).as(name).isNotBlank();
      assertThat(field.get("Required Field?") + field.get("Identifier?"))
          .as(name)
          .matches("y{0,2}");
      if (!validation.isEmpty()
          || !(field.get("Text Validation Min") + field.get("Text Validation Max")).isEmpty()) {
        assertThat(field.get("Field Type") + " " + validation)
            .as(name)
            .matches("text .+|slider .*");
      }
      if (field.get("Field Type").matches("dropdown|radio|checkbox")) {
        assertThat(codes(field))
            .as(name)
            .doesNotHaveDuplicates()
            .allMatch(code -> code.matches("[\\w.-]+"));
      } else {
        assertThat(field.get(CHOICES))
            .as(name)
            .matches(field.get("Field Type").equals("calc") ? ".+" : "|BIOPORTAL:[\\w-]+");
      }
      for (Matcher reference =
              REFERENCE.matcher(field.get("Branching Logic (Show field only if...)"));
          reference.find(); ) {
        assertThat(byName).as(name).containsKey(reference.group(1));
        if (reference.group(3) != null
            && byName.get(reference.group(1)).get("Field Type").matches("dropdown|radio")) {
          assertThat(codes(byName.get(reference.group(1)))).as(name).contains(reference.group(3));
        }
      }
    }
    assertThat(forms).doesNotHaveDuplicates().contains("rarelink_7_consent", "dm1_adverse_event");
  }

  @Test
  void theDictionaryHasTheColumnsOfOneThatRedcapWrote() throws IOException {
    assertThat(dictionary().get(0).keySet())
        .containsExactlyElementsOf(
            ExportCells.rows(Needs.shared("data/redcap/surveys/dictionary.csv")).get(0).keySet());
  }

  @Test
  void theDictionaryHasRareLinksFieldsWithAnnotations() throws IOException {
    Map<String, Map<String, String>> ours =
        dictionary().stream().collect(Collectors.toMap(field -> field.get(NAME), field -> field));
    for (Map<String, String> theirs :
        ExportCells.rows(Needs.shared("data/rarelink/dictionary-2.0.5.csv"))) {
      if (theirs.get("Field Type").matches("dropdown|radio")) {
        assertThat(codes(ours.get(theirs.get("1")))).as(theirs.get("1")).containsAll(codes(theirs));
      } else if (!theirs.get("Field Type").equals("descriptive")) {
        assertThat(ours).containsKey(theirs.get("1"));
      }
    }
    assertThat(ours.get("snomedct_281053000").get("Field Annotation"))
        .contains(
            "Variable:\nSNOMED:281053000 | ",
            "- SNOMED:248152002 | Female",
            "- HL7 FHIR Expression v4.0.1: Patient.gender");
  }

  @Test
  void neitherCommandReplacesAFile() throws IOException {
    Path own =
        Files.writeString(
            Files.createDirectories(folder.resolve("own/redcap")).resolve("demographics.csv"),
            "mine");
    assertThat(Cli.run("dictionary", "--out", own).status()).isEqualTo(2);
    assertThat(
            Cli.run(
                    "scaffold",
                    Files.writeString(
                        folder.resolve("two-forms.csv"),
                        """
        field_name,form_name,field_type,field_label
        id,demographics,text,Record
        hand,demographics,text,Handedness
        mood,health,text,Mood
        """),
                    "--out",
                    folder.resolve("own"))
                .out())
        .contains("Kept your", "health.csv");
    assertThat(own).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource({
    "checkbox-odd-codes, metadata.json",
    "longitudinal-two-arms, project.xml",
    "validation-types, dictionary.csv"
  })
  void starterTablesRunAsTheyAreAndLoseNothing(String name, String dictionary) throws IOException {
    Path project = Needs.shared("data/redcap/" + name);
    Path tables = folder.resolve(name);
    assertThat(Cli.run("scaffold", project.resolve(dictionary), "--out", tables).status()).isZero();
    Output with =
        Cli.convert(project, "redcap", folder.resolve(name + "-with"), "--mappings", tables);
    assertThat(with.text("records.csv"))
        .isEqualTo(
            Cli.convert(project, "redcap", folder.resolve(name + "-without")).text("records.csv"));
  }

  @Test
  void namesOntologiesAndAnnotationsFillTheTablesIn() throws IOException {
    Path in = Files.createDirectory(folder.resolve("annotated"));
    Files.writeString(
        in.resolve("dictionary.csv"),
        """
        field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number,field_annotation
        id,exam,text,Study ID,,,
        loinc_2093_3,exam,text,Cholesterol,,number,
        sign,exam,text,Sign,BIOPORTAL:HP,,
        smoking,exam,radio,Smoking,"snomedct_8517006, Ex-smoker | 9, Other",,"Variable:
        LOINC:72166-2 | Tobacco smoking status"
        snomedct_22253000,exam,yesno,Pain,,,
        seen,exam,text,Seen,,date_ymd,"Mapping:
        - HL7 FHIR Expression v4.0.1: Observation.effectiveDateTime"
        mother,family,text,Mother's disease,BIOPORTAL:MONDO,,"Mapping:
        - HL7 FHIR Expression v4.0.1: FamilyMemberHistory.condition.code"
        plain,family,text,Remark,,,
        """);
    Files.writeString(
        in.resolve("data.csv"),
        """
        id,loinc_2093_3,sign,smoking,snomedct_22253000,seen,mother,plain
        a,61,HP:0002486,snomedct_8517006,0,2024-02-01,MONDO:0007843,x
        """);
    Path tables = folder.resolve("clues");
    assertThat(Cli.run("scaffold", in.resolve("dictionary.csv"), "--out", tables).out())
        .contains("6 of 7 fields");
    Output fhir = Cli.convert(in, "fhir", folder.resolve("annotated-fhir"), "--mappings", tables);
    assertThat(fhir.resources("Observation"))
        .allMatch(
            observation -> observation.path("effectiveDateTime").asText().equals("2024-02-01"))
        .extracting(
            observation ->
                observation.at("/code/coding/0/code").asText()
                    + "="
                    + observation.at("/valueQuantity/value").asText()
                    + observation.at("/valueCodeableConcept/coding/0/code").asText()
                    + observation.path("valueBoolean").asText())
        .containsExactlyInAnyOrder(
            "2093-3=61", "sign=HP:0002486", "72166-2=8517006", "22253000=false");
    assertThat(fhir.text("FamilyMemberHistory.ndjson")).contains("MONDO:0007843");
    Output back =
        Cli.convert(
            fhir.folder(), "redcap", folder.resolve("annotated-back"), "--mappings", tables);
    assertThat(back.rows("records.csv").get(0))
        .containsAllEntriesOf(ExportCells.rows(in.resolve("data.csv")).get(0));
  }
}
