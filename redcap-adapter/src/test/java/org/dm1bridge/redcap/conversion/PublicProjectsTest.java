package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.ExportCells;
import org.dm1bridge.testing.ExportCells.Place;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Thirteen projects that other tools' authors made, in every shape that REDCap has. */
class PublicProjectsTest {
  private static final Map<String, Output> CONVERTED = new HashMap<>();

  @TempDir static Path folder;

  private static Path project(String name) {
    return Needs.shared("data/redcap/" + name);
  }

  /** One export of a project as FHIR, read with the project's dictionary and other metadata. */
  private static Output fhir(String project, String export) throws IOException {
    List<Path> inputs = new ArrayList<>(List.of(project(project).resolve(export)));
    try (Stream<Path> files = Files.list(project(project))) {
      files
          .filter(
              file ->
                  !export.endsWith(".xml")
                      && !file.getFileName().toString().matches("data.*|.*xml"))
          .forEach(inputs::add);
    }
    Path study = project.equals("surveys") ? assumingConsent() : null;
    return CONVERTED.computeIfAbsent(
        project + "-" + export,
        name -> {
          Conversion conversion =
              Conversions.of("fhir", folder.resolve(name), inputs.toArray(Path[]::new))
                  .ledger(true);
          assertThat(
                  Bridge.convert(study == null ? conversion : conversion.study(study)).hasErrors())
              .isEqualTo(project.startsWith("invalid"));
          return new Output(folder.resolve(name));
        });
  }

  /** The second record of the surveys has not ticked the consent box. */
  private static Path assumingConsent() throws IOException {
    return Files.writeString(folder.resolve("study.yaml"), "consent: assumed\n");
  }

  private static Map<Place, String> back(Output fhir) throws IOException {
    Path out = Path.of(fhir.folder() + "-back");
    if (!Files.exists(out)) {
      Conversions.convert(fhir.folder(), "redcap", out, options -> options.ledger(true));
    }
    return ExportCells.of(out.resolve("records.csv"));
  }

  @ParameterizedTest
  @CsvSource({
    "bom-no-records, data.csv, 0",
    "checkbox-dots-hyphens, project.xml, 50",
    "checkbox-odd-codes, data.csv, 4",
    "classic-dag, data.csv, 6",
    "comma-decimals, data.csv, 4",
    "invalid-stored-values, data.csv, 2",
    "label-export, data-raw.csv, 5",
    "longitudinal-two-arms, data.csv, 3",
    "mixed-repeats, data.csv, 3",
    "repeating-events, data.json, 100",
    "repeating-instruments, data.csv, 2",
    "surveys, data.csv, 2",
    "validation-types, data.csv, 1"
  })
  void everyCellComesBackOrHasItsReason(String project, String export, int records)
      throws IOException {
    Output fhir = fhir(project, export);
    Map<Place, String> sent = ExportCells.of(project(project).resolve(export));
    Map<Place, String> returned = back(fhir);
    assertThat(fhir.resources("Patient")).hasSize(records);
    assertThat(fhir.report().at("/values/read").asInt()).isEqualTo(sent.size());
    assertThat(sent).containsAllEntriesOf(returned);

    Map<String, Set<String>> fates = new HashMap<>();
    fhir.rows("report/ledger.csv")
        .forEach(
            row ->
                fates
                    .computeIfAbsent(
                        row.get("subject") + " " + row.get("field"), key -> new HashSet<>())
                    .add(row.get("fate")));
    Output back = new Output(Path.of(fhir.folder() + "-back"));
    Set<String> calcs =
        back.rows("dictionary.csv").stream()
            .filter(row -> row.get("Field Type").equals("calc"))
            .map(row -> row.get("Variable / Field Name"))
            .collect(Collectors.toSet());
    List<Map<String, String>> secondLedger = back.rows("report/ledger.csv");
    sent.forEach(
        (place, text) -> {
          if (returned.containsKey(place)) {
            return;
          }
          Set<String> fate = fates.get(place.record() + " " + place.column());
          if (text.equals("[not completed]")
              || (text.equals("0") && place.column().matches(".*(___.*|_complete)"))) {
            assertThat(fate).as("%s", place).contains("unmapped");
          } else if (calcs.contains(place.column()) || place.column().endsWith("_timestamp")) {
            assertThat(secondLedger)
                .as("%s", place)
                .anyMatch(
                    row ->
                        row.get("subject").equals(place.record())
                            && row.get("fate").equals("unmapped")
                            && row.get("field").equals(place.column()));
          } else {
            assertThat(fate).as("%s", place).containsAnyOf("withheld", "generalised", "rejected");
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "checkbox-dots-hyphens, project.xml",
    "classic-dag, data.csv",
    "comma-decimals, data.csv",
    "longitudinal-two-arms, data.csv",
    "repeating-events, data.json",
    "surveys, data.csv"
  })
  void noNameAddressOrBirthDateGetsThrough(String project, String export) throws IOException {
    Map<Place, String> secrets = new HashMap<>(ExportCells.of(project(project).resolve(export)));
    secrets
        .entrySet()
        .removeIf(
            cell ->
                !cell.getKey()
                        .column()
                        .matches(".*(name|address|phone|email|dob|birthdate|em_contact).*")
                    || cell.getValue().length() < 4);
    Output fhir = fhir(project, export);
    Map<String, String> written = new HashMap<>();
    fhir.resources("QuestionnaireResponse")
        .forEach(
            response ->
                written.merge(
                    response.at("/subject/reference").asText(),
                    response.toString(),
                    String::concat));
    fhir.resources("Patient")
        .forEach(
            patient ->
                written.put(
                    patient.at("/identifier/0/value").asText(),
                    patient + written.getOrDefault("Patient/" + patient.path("id").asText(), "")));
    String report = fhir.text("report/report.json");
    assertThat(secrets)
        .isNotEmpty()
        .allSatisfy(
            (place, text) ->
                assertThat(Objects.requireNonNull(written.get(place.record())) + report)
                    .doesNotContain(TextNode.valueOf(text).toString()));
  }

  @ParameterizedTest
  @CsvSource({
    "classic-dag, data.csv",
    "comma-decimals, data.csv",
    "invalid-stored-values, data.csv",
    "longitudinal-two-arms, data.csv",
    "repeating-events, data.json",
    "repeating-instruments, data.csv",
    "surveys, data.csv"
  })
  void theXmlGivesTheSameAnswers(String project, String export) throws IOException {
    assertThat(answers(fhir(project, "project.xml")))
        .isNotEmpty()
        .isEqualTo(answers(fhir(project, export)));
  }

  @Test
  void aCalculationThatOnlyTheXmlHasIsTheOnlyDifference() throws IOException {
    assertThat(answers(fhir("validation-types", "data.csv"))).isEmpty();
    Output xml = fhir("validation-types", "project.xml");
    assertThat(xml.resources("QuestionnaireResponse").get(0).findValuesAsText("valueDecimal"))
        .containsExactly("7");
    assertThat(back(xml).values()).containsOnly("0");
  }

  /** Without line breaks, in which the sources are known to differ. */
  private static Map<String, String> answers(Output fhir) {
    Map<String, String> answers = new TreeMap<>();
    for (JsonNode response : fhir.resources("QuestionnaireResponse")) {
      response
          .path("item")
          .valueStream()
          .forEach(
              item ->
                  answers.put(
                      response.path("id").asText() + item.path("linkId"),
                      item.toString().replaceAll("\\\\[rn]|\\s", "")));
    }
    return answers;
  }

  @Test
  void labelsGiveTheSameBytesAsCodes() throws IOException {
    assertThat(fhir("label-export", "data-labels.csv").data())
        .isEqualTo(fhir("label-export", "data-raw.csv").data());
  }

  @Test
  void aRecordThatHasNotTickedTheConsentBoxIsWithheld() {
    Output output = Conversions.convert(project("surveys"), "fhir", folder.resolve("unticked"));
    assertThat(output.resources("Patient")).hasSize(1);
    assertThat(output.findings("consent-missing").get(0).path("subject").asText()).isEqualTo("2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"label-export", "longitudinal-two-arms", "surveys"})
  void aFolderWithOneProjectTwiceCountsItOnce(String project) throws IOException {
    Path study = assumingConsent();
    Output twice =
        Conversions.convert(
            project(project),
            "fhir",
            folder.resolve(project + "-folder"),
            options -> options.study(study));
    assertThat(answers(twice))
        .isEqualTo(
            answers(fhir(project, project.equals("label-export") ? "data-raw.csv" : "data.csv")));
    assertThat(twice.findings("repeated-export")).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "checkbox-odd-codes, odm",
    "classic-dag, odm",
    "longitudinal-two-arms, odm",
    "mixed-repeats, odm",
    "checkbox-odd-codes, linkml",
    "classic-dag, linkml",
    "mixed-repeats, linkml",
    "comma-decimals, json"
  })
  void eachOutputFormatHoldsTheSameRecords(String project, String format) throws IOException {
    Output fhir = fhir(project, "data.csv");
    Output written =
        Conversions.convert(
            fhir.folder(),
            "redcap",
            folder.resolve(project + format),
            options -> options.format(format));
    Output again =
        Conversions.convert(
            written.folder(), "redcap", folder.resolve(project + format + "-again"));
    Map<Place, String> returned = ExportCells.of(again.folder().resolve("records.csv"));
    assertThat(back(fhir)).containsAllEntriesOf(returned);
    // A form of which all was withheld is left with its zeros, and so looks untouched.
    back(fhir)
        .forEach(
            (place, text) ->
                assertThat(
                        returned.getOrDefault(
                            place, place.column().matches(".*(___.*|_complete)") ? "0" : ""))
                    .as("%s", place)
                    .isEqualTo(text));
  }

  @Test
  void theXmlThatIsWrittenIsOdm() throws Exception {
    Output written =
        Conversions.convert(
            fhir("longitudinal-two-arms", "data.csv").folder(),
            "redcap",
            folder.resolve("odm"),
            options -> options.format("odm"));
    // REDCap publishes no schema of its extension, so CDISC's schema checks what is left without
    // it.
    String plain =
        written
            .text("project.xml")
            .replaceAll("(?s)<(redcap:\\w+)>.*?</\\1>", "")
            .replaceAll(" redcap:\\w+=\"[^\"]*\"", "");
    Validator validator =
        SchemaFactory.newDefaultInstance()
            .newSchema(Needs.shared("data/cdisc/schemas/cdisc-odm-1.3.2/ODM1-3-2.xsd").toFile())
            .newValidator();
    assertThatCode(() -> validator.validate(new StreamSource(new StringReader(plain))))
        .doesNotThrowAnyException();
  }

  @Test
  void formsBecomeValidQuestionnairesWithTheirBranching() throws IOException {
    Output fhir = fhir("longitudinal-two-arms", "data.csv");
    JsonNode item =
        fhir.resources("Questionnaire").stream()
            .flatMap(form -> form.path("item").valueStream())
            .filter(each -> each.path("linkId").asText().equals("given_birth"))
            .findFirst()
            .orElseThrow();
    assertThat(item.at("/enableWhen/0/question").asText()).isEqualTo("sex");
    assertThat(item.at("/enableWhen/0/answerCoding/code").asText()).isEqualTo("0");
    assertThat(fhir.resources("Encounter")).hasSize(18);
    assertThat(BaseR4.errors(fhir("checkbox-odd-codes", "data.csv").folder())).isEmpty();
  }

  @Test
  void rareLinksLinkmlGivesTheSameResources() throws IOException {
    Output flat =
        Conversions.convert(
            Needs.shared("data/rarelink/cohort-redcap.json"), "fhir", folder.resolve("flat"));
    Output linkml =
        Conversions.convert(
            Needs.shared("data/rarelink/cohort-linkml.json"), "fhir", folder.resolve("linkml"));
    for (String type : List.of("Patient", "Consent", "Condition", "Observation")) {
      assertThat(linkml.resources(type)).isNotEmpty().isEqualTo(flat.resources(type));
    }
  }

  @Test
  void linkmlIsWrittenAsRareLinkWritesIt() throws IOException {
    JsonNode theirs =
        new ObjectMapper()
            .readTree(Needs.shared("data/rarelink/cohort-linkml.json").toFile())
            .get(0);
    Output out =
        Conversions.convert(
            Needs.shared("data/rarelink/cohort-redcap.json"),
            "redcap",
            folder.resolve("ours"),
            options -> options.format("linkml"));
    JsonNode ours = new ObjectMapper().readTree(out.text("records.json")).get(0);
    assertThat(ours.get("formal_criteria")).isEqualTo(theirs.get("formal_criteria"));
    for (String name :
        List.of(
            "ncit_c60819",
            "ncit_c25712",
            "variant_validation",
            "snomedct_723663001",
            "snomedct_8116006")) {
      assertThat(ours.findValues(name)).isNotEmpty().isEqualTo(theirs.findValues(name));
    }
  }

  @ParameterizedTest
  @CsvSource({"dictionary-2.0.5.csv", "dictionary-2.0.0.dev1.csv"})
  void rareLinksOwnDictionariesChangeNoClinicalResource(String name) {
    Path cohort = Needs.shared("data/rarelink/cohort-redcap.json");
    Output with =
        Conversions.convert(
            cohort,
            "fhir",
            folder.resolve(name + "-with"),
            options -> options.dictionary(Needs.shared("data/rarelink/" + name)));
    Output without = Conversions.convert(cohort, "fhir", folder.resolve(name + "-without"));
    for (String type : List.of("Patient", "Consent", "Condition", "Observation")) {
      assertThat(with.resources(type)).isNotEmpty().isEqualTo(without.resources(type));
    }
  }
}
