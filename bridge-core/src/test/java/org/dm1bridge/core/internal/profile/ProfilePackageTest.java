package org.dm1bridge.core.internal.profile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.testing.Needs;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.ValueSet;
import org.junit.jupiter.api.Test;

/**
 * The package, the tables and the code each name codes and extensions. These tests keep them in
 * step.
 */
class ProfilePackageTest {
  private static final MappingFiles FILES = new MappingFiles(null);
  private static final Terminology TERMINOLOGY = new Terminology(FILES);
  private static final Map<String, MetadataResource> BY_URL =
      ProfilePackage.builtIn().resources().stream()
          .collect(Collectors.toMap(MetadataResource::getUrl, resource -> resource));

  private static Map<String, String> dm1Codes() {
    return ((CodeSystem) BY_URL.get(Fhir.CODES))
        .getConcept().stream()
            .collect(
                Collectors.toMap(
                    CodeSystem.ConceptDefinitionComponent::getCode,
                    CodeSystem.ConceptDefinitionComponent::getDisplay));
  }

  /** The first group of each match in the files of some folders. */
  private static Set<String> found(String regex, String ending, String... folders)
      throws IOException {
    Pattern pattern = Pattern.compile(regex);
    Set<String> found = new TreeSet<>();
    for (String folder : folders) {
      try (Stream<Path> files = Files.walk(Needs.project(folder))) {
        for (Path file : files.filter(one -> one.toString().endsWith(ending)).toList()) {
          pattern
              .matcher(Files.readString(file))
              .results()
              .forEach(match -> found.add(match.group(1)));
        }
      }
    }
    return found;
  }

  @Test
  void theCodeSystemHasExactlyTheLabelledCodes() {
    assertThat(
            FILES.list("terminology/labels").stream()
                .flatMap(file -> FILES.rows(file).stream())
                .filter(row -> row.get("system").equals("dm1"))
                .collect(Collectors.toMap(row -> row.get("code"), row -> row.get("label"))))
        .isEqualTo(dm1Codes());
  }

  @Test
  void theCodeSystemHasEveryCodeThatATableUses() throws IOException {
    assertThat(
            found(
                "(?:\\bdm1#|,dm1,)([a-z0-9-]+)",
                ".csv",
                "mappings/redcap",
                "mappings/cdisc",
                "mappings/fhir",
                "mappings/terminology/codes"))
        .hasSizeGreaterThan(50)
        .isSubsetOf(dm1Codes().keySet());
  }

  @Test
  void everyExtensionOfASubjectsDataIsDefined() throws IOException {
    Set<String> used =
        found(
            "(?<!\\)\\.|\\)\\.where\\()extension\\('([a-z-]+)'\\)",
            ".csv",
            "mappings/redcap",
            "mappings/cdisc",
            "mappings/fhir");
    used.addAll(
        found(
            "Fhir\\.extension\\(\"([a-z-]+)\"\\)",
            ".java",
            "bridge-core/src/main",
            "redcap-adapter/src/main",
            "cdisc-adapter/src/main"));
    used.removeIf(
        name ->
            name.equals("usdm")
                || (name.startsWith("protocol-") && !name.equals("protocol-visit-number")));

    assertThat(used.stream().map(Fhir::extension))
        .hasSizeGreaterThan(35)
        .isSubsetOf(BY_URL.keySet());
  }

  @Test
  void theValueSetsHaveTheCodesOfTheirLists() {
    Map.ofEntries(
            Map.entry("visit-class", "encounter-class"),
            Map.entry("visit-type", "encounter-type"),
            Map.entry("caregiver-relationship", "relationship"),
            Map.entry("profile-relationship", "relationship"),
            Map.entry("ae-seriousness", "seriousness"),
            Map.entry("profile-seriousness", "seriousness"),
            Map.entry("ae-causality", "causality"),
            Map.entry("grip-method", "measurement-method"),
            Map.entry("device-type", "device-type"),
            Map.entry("corrector-role", "corrector-role"),
            Map.entry("withdrawal-method", "withdrawal-method"),
            Map.entry("withdrawal-scope", "withdrawal-scope"))
        .forEach(
            (list, set) ->
                assertThat(
                        TERMINOLOGY.list(list).choices().stream()
                            .map(choice -> choice.system() + "#" + choice.code()))
                    .as(list)
                    .isSubsetOf(
                        ((ValueSet) BY_URL.get(Fhir.BASE + "ValueSet/" + set))
                            .getCompose().getInclude().stream()
                                .flatMap(
                                    part ->
                                        part.getConcept().stream()
                                            .map(
                                                concept ->
                                                    part.getSystem() + "#" + concept.getCode()))
                                .toList()));
  }

  @Test
  void thePackageHasOneVersionAndNamesNothingThatItLacks() throws IOException {
    assertThat(BY_URL.values())
        .extracting(MetadataResource::getVersion)
        .containsOnly(Profiles.VERSION);
    assertThat(
            new ObjectMapper()
                .readTree(Needs.project("mappings/profiles/package.json").toFile())
                .path("version")
                .asText())
        .isEqualTo(Profiles.VERSION);
    assertThat(
            found(
                "\"(" + Pattern.quote(Fhir.BASE) + "(?:ValueSet|StructureDefinition)/[\\w-]+)\"",
                ".json",
                "mappings/profiles"))
        .containsAll(Profiles.TYPES.stream().map(Profiles::url).toList())
        .isSubsetOf(BY_URL.keySet());
  }
}
