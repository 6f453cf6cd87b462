package org.dm1bridge.app.profiles;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.profile.ProfilePackage;
import org.dm1bridge.core.internal.profile.Profiles;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.hl7.fhir.r4.model.ElementDefinition;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.StructureDefinition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The product's own output meets the profiles, and each of their rules catches what breaks it. */
class ProfilesTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Each row breaks one rule. It takes the sample's first resource of a type that matches a
   * pattern, and changes one thing at a JSON pointer.
   */
  private static final List<Map<String, String>> CASES =
      new Output(Needs.project("bridge-app/src/test/resources/profiles")).rows("broken.csv");

  @TempDir static Path work;
  private static Output sample;

  @BeforeAll
  static void convertTheSample() throws IOException {
    sample =
        Cli.convert(
            Needs.project("samples/registry/records.csv"),
            "fhir",
            work.resolve("sample"),
            "--audit",
            "--study",
            Needs.project("samples/registry/study.yaml"));
    Files.writeString(
        sample.folder().resolve("AuditEvent.ndjson"),
        JSON.readTree(sample.text("report/AuditEvent.json")) + "\n");
  }

  private static List<Map<String, String>> validate(Path input, int status, Object... options)
      throws IOException {
    Path out = Files.createTempDirectory(work, "report");
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of("validate", input, "--out", out, "--verbose"), Stream.of(options))
                .toArray());
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
    return new Output(out).rows("report/findings.csv");
  }

  private static Path file(String... lines) throws IOException {
    return Files.write(Files.createTempFile(work, "input", ".ndjson"), List.of(lines));
  }

  @Test
  void theSampleReachesEveryProfileAndTheRunWritesItsAuditEvent() throws IOException {
    for (String type : Profiles.TYPES) {
      assertThat(sample.resources(type))
          .as(type)
          .isNotEmpty()
          .allSatisfy(
              resource ->
                  assertThat(resource.at("/meta/profile/0").asText())
                      .isEqualTo(Profiles.url(type) + "|1.0.0"));
    }
    assertThat(Profiles.TYPES).hasSize(12);
    assertThat(validate(sample.folder().resolve("AuditEvent.ndjson"), 0)).isEmpty();
    assertThat(sample.text("report/AuditEvent.json"))
        .contains("etl-execution")
        .doesNotContain("DM1-0");
  }

  @Test
  void twoHundredSubjectsAreValid() throws IOException {
    assertThat(
            Cli.run("sample", "--subjects", 200, "--seed", 7, "--out", work.resolve("200"))
                .status())
        .isZero();
    assertThat(
            validate(
                Cli.convert(work.resolve("200"), "fhir", work.resolve("200-fhir")).folder(), 0))
        .isEmpty();
  }

  @Test
  void theCohortIsValid() throws IOException {
    assertThat(
            validate(
                Cli.convert(
                        Needs.shared("data/rarelink/cohort-redcap.json"),
                        "fhir",
                        work.resolve("cohort"))
                    .folder(),
                0))
        .isEmpty();
  }

  @Test
  void syntheaIsValidOnceConverted() throws IOException {
    assertThat(
            validate(
                Cli.convert(Needs.shared("data/synthea/patients"), "fhir", work.resolve("synthea"))
                    .folder(),
                0))
        .noneMatch(finding -> finding.get("severity").equals("error"));
  }

  @Test
  void resourcesThatLackNearlyEverythingAreValidOnceConverted() throws IOException {
    Output once =
        Cli.convert(
            Needs.project("bridge-app/src/test/resources/profiles/sparse.ndjson"),
            "fhir",
            work.resolve("sparse"));
    Output twice = Cli.convert(once.folder(), "fhir", work.resolve("sparse-again"));

    assertThat(validate(once.folder(), 0))
        .noneMatch(finding -> finding.get("severity").equals("error"));
    assertThat(twice.data()).isEqualTo(once.data());
    assertThat(
            twice.findings("missing-required").stream()
                .map(finding -> finding.path("field").asText()))
        .contains("Observation.effective", "Encounter.period", "Patient.gender")
        .containsExactlyInAnyOrderElementsOf(
            once.findings("missing-required").stream()
                .map(finding -> finding.path("field").asText())
                .toList());
  }

  private static ObjectNode original(Map<String, String> broken) {
    Pattern like = Pattern.compile(broken.get("like"));
    return (ObjectNode)
        sample.resources(broken.get("type")).stream()
            .filter(resource -> like.matcher(resource.toString()).find())
            .findFirst()
            .orElseThrow();
  }

  /** Of several pointers, the last gets the value and the others are removed. */
  private static String breakIt(ObjectNode original, Map<String, String> broken)
      throws IOException {
    ObjectNode resource = original.deepCopy();
    String[] pointers = broken.get("at").split(" ", -1);
    for (int i = 0; i < pointers.length; i++) {
      JsonPointer at = JsonPointer.compile(pointers[i]);
      JsonNode value =
          i < pointers.length - 1 || broken.get("value").isEmpty()
              ? null
              : JSON.readTree(broken.get("value"));
      String name = at.last().getMatchingProperty();
      if (resource.at(at.head()) instanceof ArrayNode list) {
        if (name.equals("-")) {
          list.add(value);
        } else {
          list.set(Integer.parseInt(name), value);
        }
      } else if (value == null) {
        assertThat(((ObjectNode) resource.at(at.head())).remove(name))
            .as(broken.toString())
            .isNotNull();
      } else {
        ((ObjectNode) resource.at(at.head())).set(name, value);
      }
    }
    return resource.toString();
  }

  /**
   * The faultless originals come first, so that the test fails if the validator reuses their cached
   * result for a broken resource of the same shape.
   */
  @TestFactory
  Stream<DynamicTest> eachBrokenRuleIsCaughtAtItsLine() throws IOException {
    Map<String, ObjectNode> originals = new LinkedHashMap<>();
    List<String> broken = new ArrayList<>();
    for (Map<String, String> one : CASES) {
      broken.add(
          breakIt(
              originals.computeIfAbsent(one.get("type") + one.get("like"), key -> original(one)),
              one));
    }
    List<String> lines =
        new ArrayList<>(originals.values().stream().map(JsonNode::toString).toList());
    lines.addAll(broken);
    sample
        .text("Questionnaire.ndjson")
        .lines()
        .filter(line -> line.contains("dm1_diary"))
        .forEach(lines::add);
    List<Map<String, String>> findings =
        validate(file(lines.toArray(String[]::new)), 1).stream()
            .filter(finding -> !finding.get("code").equals("duplicate-id"))
            .toList();

    assertThat(findings.toString()).doesNotContain("Zebedee", "5550123", "1980");
    assertThat(findings)
        .filteredOn(finding -> Integer.parseInt(finding.get("line")) <= originals.size())
        .allMatch(finding -> finding.get("code").equals("dangling-reference"));
    return IntStream.range(0, CASES.size())
        .mapToObj(
            i ->
                DynamicTest.dynamicTest(
                    CASES.get(i).get("rule") + " at " + CASES.get(i).get("at"),
                    () ->
                        assertThat(
                                findings.stream()
                                    .filter(
                                        finding ->
                                            finding
                                                    .get("line")
                                                    .equals(
                                                        Integer.toString(originals.size() + i + 1))
                                                && finding
                                                    .get("severity")
                                                    .equals(CASES.get(i).get("severity")))
                                    .filter(
                                        finding ->
                                            !finding.get("code").equals("dangling-reference")
                                                || CASES.get(i).get("rule").equals("reference"))
                                    .map(
                                        finding ->
                                            finding.get("code")
                                                + " "
                                                + finding.get("field")
                                                + " "
                                                + finding.get("value")))
                            .as(CASES.get(i).toString())
                            .anyMatch(finding -> finding.contains(CASES.get(i).get("finding")))));
  }

  @Test
  void everyRuleOfEveryProfileHasACase() {
    List<String> rules = new ArrayList<>();
    for (MetadataResource resource : ProfilePackage.builtIn().resources()) {
      if (resource instanceof StructureDefinition profile
          && Profiles.TYPES.contains(profile.getType())) {
        profile.getDifferential().getElement().forEach(element -> rules.addAll(rulesOf(element)));
      }
    }
    assertThat(rules)
        .hasSizeGreaterThan(100)
        .isSubsetOf(CASES.stream().map(one -> one.get("rule")).toList());
  }

  private static List<String> rulesOf(ElementDefinition element) {
    if (element.hasSliceName()) {
      return List.of(element.getSliceName());
    }
    String path = element.getPath();
    List<String> rules = new ArrayList<>();
    element
        .getConstraint()
        .forEach(
            rule -> rules.add(path.contains(".") ? path + " " + rule.getKey() : rule.getKey()));
    Map.of(
            " min",
            element.getMin() > 0,
            " max",
            element.hasMax(),
            // What a canonical URL names is not checked.
            " type",
            element.hasType() && !element.getTypeFirstRep().getCode().equals("canonical"),
            " binding",
            element.hasBinding()
                && element.getBinding().getStrength() != Enumerations.BindingStrength.PREFERRED)
        .forEach((kind, present) -> rules.addAll(present ? List.of(path + kind) : List.of()));
    return rules;
  }

  @Test
  void aResourceWithoutAClaimIsHeldToItsProfileAndNamesItsSubject() throws IOException {
    ObjectNode patient = (ObjectNode) sample.resources("Patient").get(0);
    patient.remove(List.of("meta", "extension", "managingOrganization"));
    String observation =
        "{\"resourceType\":\"Observation\",\"status\":\"final\",\"code\":{\"text\":\"x\"},\"subject\":{\"reference\":\"Patient/"
            + patient.get("id").asText()
            + "\"}}";
    Path input = file(patient.put("birthDate", "1980-03-04").toString(), "not JSON", observation);

    assertThat(validate(input, 1))
        .filteredOn(finding -> finding.get("severity").equals("error"))
        .allMatch(finding -> finding.get("file").equals(input.getFileName().toString()))
        .map(
            finding ->
                finding.get("line") + " " + finding.get("subject") + " " + finding.get("field"))
        .containsExactlyInAnyOrder(
            "1 DM1-00001 Patient.birthDate",
            "2  ",
            "3 DM1-00001 Observation.category",
            "3 DM1-00001 Observation.effective[x]");
  }

  @Test
  void aBundleInXmlIsCheckedEntryByEntry() {
    String bundle =
        """
        <Bundle xmlns="http://hl7.org/fhir"><type value="collection"/><entry><fullUrl value="urn:uuid:0f850bba-8ab7-335d-81e9-aa928b3e6c88"/><resource>
        <Patient><name><family value="Zebedee"/></name><gender value="male"/></Patient></resource></entry></Bundle>""";

    assertThat(ProfileValidator.builtIn().validate(bundle))
        .filteredOn(issue -> issue.severity() == Severity.ERROR)
        .map(ProfileValidator.Issue::location)
        .contains("Bundle.entry[0].resource.name", "Bundle.entry[0].resource.identifier");
  }

  @Test
  void oldDataIsHeldToTheRetiredVersionThatItDeclares() throws IOException {
    ObjectNode retired =
        (ObjectNode)
            JSON.readTree(
                Needs.project("mappings/profiles/StructureDefinition-dm1-patient.json").toFile());
    retired
        .put("version", "0.9.0")
        .put("status", "retired")
        .withObject("/differential")
        .set(
            "element",
            JSON.readTree("[{\"id\":\"Patient.active\",\"path\":\"Patient.active\",\"min\":1}]"));
    Files.writeString(
        Files.createDirectories(work.resolve("old/profiles")).resolve("patient-0.9.0.json"),
        retired.toString());
    String patient =
        "{\"resourceType\":\"Patient\",\"meta\":{\"profile\":[\""
            + Profiles.url("Patient")
            + "%s\"]},\"gender\":\"male\",\"birthDate\":\"1980\"}";

    assertThat(
            validate(
                file(patient.formatted("|0.9.0"), patient.formatted("")),
                1,
                "--mappings",
                work.resolve("old")))
        .map(
            finding -> finding.get("line") + " " + finding.get("code") + " " + finding.get("field"))
        .containsExactlyInAnyOrder(
            "1 retired-profile Patient.meta.profile",
            "1 missing-required Patient.active",
            "2 missing-required Patient.identifier");
  }
}
