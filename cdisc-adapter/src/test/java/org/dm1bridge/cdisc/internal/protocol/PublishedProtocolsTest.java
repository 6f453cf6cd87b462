package org.dm1bridge.cdisc.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** CDISC's three example protocols, on every route. */
class PublishedProtocolsTest {
  private static final String PILOT = "CDISC_Pilot_Study";
  private static final String LILLY = "EliLilly_NCT03421379_Diabetes";
  private static final String OBSERVATIONAL = "observational";
  @TempDir static Path scratch;
  private static final Map<String, Converted> MADE = new HashMap<>();

  private static Path source(String name) {
    return Needs.shared("data/protocol/usdm/" + name + ".json");
  }

  private static synchronized Converted made(String name, String target) throws IOException {
    if (!MADE.containsKey(name + target)) {
      MADE.put(name + target, Converted.of(source(name), target, scratch));
    }
    return MADE.get(name + target);
  }

  @ParameterizedTest
  @CsvSource({
    PILOT + ",H2Q-MC-LZZT,15,7,12,31",
    LILLY + ",I8R-JE-IGBJ,10,5,7,36",
    OBSERVATIONAL + ",AP1234,10,5,6,5"
  })
  void givesTheTrialDesign(String name, String id, int ta, int te, int tv, int ti)
      throws IOException {
    Converted sdtm = made(name, "sdtm");
    assertThat(sdtm.rows("ta")).hasSize(ta);
    assertThat(sdtm.column("te", "ETCD"))
        .hasSize(te)
        .doesNotHaveDuplicates()
        .allMatch(code -> code.length() <= 8);
    assertThat(sdtm.column("te", "ELEMENT")).doesNotHaveDuplicates();
    assertThat(sdtm.column("tv", "TVSTRL")).hasSize(tv).doesNotContain("");
    assertThat(sdtm.column("ti", "IETESTCD"))
        .hasSize(ti)
        .doesNotHaveDuplicates()
        .allMatch(code -> code.matches("[A-Z]\\w{0,7}"));
    assertThat(sdtm.column("ti", "IETEST"))
        .allMatch(text -> !text.isEmpty() && text.length() <= 200);
    assertThat(sdtm.column("ts", "STUDYID")).containsOnly(id);
    assertThat(sdtm.datasets().values())
        .allSatisfy(
            text ->
                assertThat(text)
                    .doesNotContain("usdm:")
                    .doesNotContainPattern("</?[a-z]+[ />]|&#?\\w+;"));
    assertThat(sdtm.report().hasErrors()).isFalse();
  }

  @Test
  void summarisesThePilotInControlledTerms() throws IOException {
    Converted sdtm = made(PILOT, "sdtm");
    assertThat(sdtm.summary())
        .containsOnlyKeys(
            ("ADAPT AGEMAX AGEMIN CRMDUR DOSE DOSFRQ DOSU EXTTIND FCNTRY HLTSUBJI INDIC INTMODEL INTTYPE MSEUTIND NARMS NUMSEUST OBJPRIM OBJSEC"
                    + " OUTMSPRI OUTMSSEC PLANSUB PTRTDUR RDIND REGID ROUTE SDTIGVER SDTMVER SEXPOP SPONSOR SSEUTIND STYPE TBLIND THERAREA TINDTP TITLE TPHASE TRT TTYPE")
                .split(" ", -1))
        .contains(
            entry("AGEMIN", List.of("P50Y")),
            entry("PLANSUB", List.of("300")),
            entry("DOSE", List.of("54", "81")),
            entry("DOSU", List.of("mg")),
            entry("DOSFRQ", List.of("QD")),
            entry("ROUTE", List.of("ORAL")),
            entry("INTTYPE", List.of("DRUG")),
            entry("PTRTDUR", List.of("P24W")),
            entry("TTYPE", List.of("EFFICACY", "SAFETY", "PHARMACOKINETIC")),
            entry("EXTTIND", List.of("Y")),
            entry("SPONSOR", List.of("Eli Lilly")),
            entry("FCNTRY", List.of("GBR")),
            entry("REGID", List.of("NCT12345678")));
    assertThat(sdtm.rows("ts"))
        .anySatisfy(
            row ->
                assertThat(row)
                    .contains(
                        entry("TSPARM", "Trial Phase Classification"),
                        entry("TSVAL", "PHASE II TRIAL"),
                        entry("TSVALCD", "C15601")));
    assertThat(sdtm.column("ti", "IETEST").get(0))
        .isEqualTo("Males and postmenopausal females at least 50 years of age.");
    assertThat(sdtm.findings("name-shortened"))
        .extracting(Finding::value)
        .contains("High - Start -> HIGHSTAR");
  }

  @Test
  void takesAgesFromCohortsAndNamesWhatATagLacks() throws IOException {
    Converted sdtm = made(OBSERVATIONAL, "sdtm");
    assertThat(sdtm.summary())
        .contains(
            entry("AGEMIN", List.of("P18Y")),
            entry("AGEMAX", List.of("P70Y")),
            entry("NCOHORT", List.of("2")),
            entry("PIPIND", List.of("Y")),
            entry("OBSTIMP", List.of("CROSS SECTIONAL")),
            entry("TCNTRL", List.of("PLACEBO")))
        .doesNotContainKeys("INTMODEL", "TTYPE", "PTRTDUR");
    assertThat(sdtm.column("ta", "TATRANS"))
        .containsExactly("", "", "", "if opted out", "", "", "", "", "if opted out", "");
    assertThat(sdtm.findings("unresolved-text")).extracting(Finding::value).contains("max_agexxx");
  }

  @ParameterizedTest
  @CsvSource({
    PILOT + ",-14 -2 1 15 29 43 57 85 113 141 169 183",
    LILLY + ",-29 -1 1 4 4 5 33",
    OBSERVATIONAL + ",-2 1 1 15 29 43"
  })
  void countsDaysFromTheAnchor(String name, String days) throws IOException {
    assertThat(String.join(" ", made(name, "sdtm").column("tv", "VISITDY"))).isEqualTo(days);
  }

  @ParameterizedTest
  @ValueSource(strings = {PILOT, LILLY, OBSERVATIONAL})
  void theRouteDoesNotMatter(String name) throws IOException {
    Map<String, String> direct = made(name, "sdtm").datasets();
    assertThat(direct).containsOnlyKeys("ta.csv", "te.csv", "ti.csv", "ts.csv", "tv.csv");
    assertThat(made(name, "fhir").to("sdtm").datasets()).isEqualTo(direct);
    Converted usdm = made(name, "fhir").to("usdm");
    assertThat(Converted.schemaErrors(usdm.protocol())).isEmpty();
    assertThat(usdm.findings("not-in-target")).isEmpty();
    assertThat(usdm.to("sdtm").datasets()).isEqualTo(direct);
    assertThat(made(name, "udp").to("usdm").text("protocol.json"))
        .isEqualTo(usdm.text("protocol.json"));
    JsonNode original = Converted.JSON.readTree(source(name).toFile());
    for (String list :
        List.of(
            "/biomedicalConcepts",
            "/amendments",
            "/organizations",
            "/studyDesigns/0/activities",
            "/studyDesigns/0/eligibilityCriteria")) {
      assertThat(usdm.protocol().at("/study/versions/0" + list).findValuesAsText("name"))
          .containsExactlyInAnyOrderElementsOf(
              original.at("/study/versions/0" + list).findValuesAsText("name"));
    }
  }

  @Test
  void theSchemaCanFail() throws IOException {
    assertThat(
            Converted.schemaErrors(
                Converted.JSON.readTree(
                    "{\"usdmVersion\":\"4.0.0\",\"study\":{\"instanceType\":\"Study\"}}")))
        .singleElement()
        .asString()
        .contains("name");
  }

  @Test
  void codesSectionsByTitleAndNeverByNumberAlone() throws IOException {
    List<String> documents = made(PILOT, "fhir").text("Composition.ndjson").lines().toList();
    List<Integer> sizes = new ArrayList<>();
    Map<String, String> codes = new HashMap<>();
    for (String document : documents) {
      List<JsonNode> sections =
          Converted.JSON
              .readTree(document)
              .findParents("title")
              .get(0)
              .get("section")
              .valueStream()
              .flatMap(PublishedProtocolsTest::withNested)
              .toList();
      sizes.add(sections.size());
      sections.forEach(
          section ->
              codes.put(
                  section.get("title").asText(), section.at("/code/coding/0/display").asText()));
    }
    assertThat(sizes).containsExactlyInAnyOrder(76, 155);
    assertThat(codes)
        .contains(
            entry("2.2.1 Benefit Summary", "ICH M11 Protocol Section 2.2.2 Benefit Summary"),
            entry("3 Investigational Plan", ""));
  }

  private static Stream<JsonNode> withNested(JsonNode section) {
    return Stream.concat(
        Stream.of(section),
        section.path("section").valueStream().flatMap(PublishedProtocolsTest::withNested));
  }
}
