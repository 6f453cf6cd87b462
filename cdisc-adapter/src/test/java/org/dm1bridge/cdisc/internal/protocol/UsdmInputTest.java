package org.dm1bridge.cdisc.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sample protocol, changed as people's files differ from it. */
class UsdmInputTest {
  private static final String VERSION = "/study/versions/0";
  private static final String DESIGN = VERSION + "/studyDesigns/0";
  private static final Path SAMPLE = Needs.project("samples/registry/protocol.json");
  @TempDir Path scratch;

  private Converted convert(String target, Consumer<ObjectNode> edit) throws IOException {
    return Converted.of(Converted.edited(SAMPLE, scratch, edit), target, scratch);
  }

  private static ObjectNode at(JsonNode root, String pointer) {
    return (ObjectNode) root.at(pointer);
  }

  private static JsonNode json(String text) {
    try {
      return Converted.JSON.readTree(
          text.replace('\'', '"')
              .replaceAll("#(\\w+)", "{\"code\":\"$1\",\"codeSystem\":\"http://www.cdisc.org\"}"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void theSampleIsValidAndWhollyCarried() throws IOException {
    assertThat(Converted.schemaErrors(Converted.JSON.readTree(SAMPLE.toFile()))).isEmpty();
    Totals report = Converted.of(SAMPLE, "usdm", scratch).report();
    assertThat(report.findings()).isEmpty();
    assertThat(report.values().get(Fate.MAPPED) + report.values().get(Fate.KEPT))
        .isEqualTo(report.valuesRead())
        .isGreaterThan(300);
  }

  @Test
  void anotherVersionIsNamed() {
    assertThatThrownBy(() -> convert("fhir", root -> root.put("usdmVersion", "3.0.0")))
        .isInstanceOf(BridgeException.class)
        .hasMessageContainingAll("$.usdmVersion", "3.0.0");
    assertThatThrownBy(() -> convert("fhir", root -> root.remove("usdmVersion")))
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining("$.usdmVersion is missing");
  }

  @Test
  void aCutFileIsRefused() throws IOException {
    Path cut =
        Files.writeString(scratch.resolve("cut.json"), Files.readString(SAMPLE).substring(0, 5000));
    assertThatThrownBy(() -> Converted.of(cut, "fhir", scratch))
        .isInstanceOf(BridgeException.class)
        .hasMessageContainingAll("cut.json:", "cut short");
  }

  @Test
  void aDanglingIdIsNamedAndCostsOnlyItself() throws IOException {
    Converted sdtm =
        convert(
            "sdtm",
            root ->
                at(root, DESIGN + "/studyCells/1").putArray("elementIds").add("StudyElement_9"));
    assertThat(sdtm.findings("dangling-id"))
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.field())
                  .isEqualTo("$.study.versions[0].studyDesigns[0].studyCells[1].elementIds[0]");
              assertThat(finding.value()).isEqualTo("StudyElement_9");
              assertThat(finding.severity()).isEqualTo(Severity.ERROR);
              assertThat(finding.line()).isGreaterThan(1);
            });
    assertThat(sdtm.report().values()).containsEntry(Fate.REJECTED, 1L);
    assertThat(sdtm.column("ta", "ETCD")).containsExactly("SCRN");
  }

  @Test
  void aValueOfTheWrongTypeOrOutsideARequiredListIsRejected() throws IOException {
    Converted sdtm =
        convert(
            "sdtm",
            root -> {
              at(root, DESIGN + "/population").put("includesHealthySubjects", "perhaps");
              at(root, DESIGN + "/objectives/1/level").put("code", "C1").put("decode", "Tertiary");
              at(root, VERSION + "/organizations/0/type")
                  .put("code", "C2")
                  .put("decode", "Charity");
            });
    assertThat(sdtm.findings("invalid-protocol-value"))
        .extracting(Finding::value)
        .containsExactly("perhaps");
    assertThat(sdtm.findings("code-outside-required-set"))
        .extracting(Finding::severity)
        .containsExactly(Severity.ERROR);
    assertThat(sdtm.findings("code-outside-extensible-set"))
        .extracting(Finding::severity)
        .containsExactly(Severity.WARNING);
    assertThat(sdtm.summary()).doesNotContainKeys("HLTSUBJI", "OBJSEC").containsKey("OBJPRIM");
  }

  @Test
  void brokenNarrativeKeepsItsTextAndLosesItsScripts() throws IOException {
    String markup =
        "<p onclick=\"steal()\">Dose <5 mg & <b>rising<script>steal()</script></p></i><td>to the end";
    for (String target : List.of("fhir", "udp", "usdm")) {
      Converted result =
          convert(
              target,
              root -> {
                at(root, VERSION + "/narrativeContentItems/0").put("text", markup);
                at(root, VERSION + "/eligibilityCriterionItems/0").put("text", markup);
              });
      String text =
          target.equals("fhir")
              ? result.text("Composition.ndjson") + result.text("Group.ndjson")
              : result.text("protocol.json");
      assertThat(text)
          .contains("Dose &lt;5 mg &amp;", "rising", "to the end")
          .doesNotContain("steal", "<script");
      assertThat(result.findings("unsafe-narrative")).hasSize(2);
    }
  }

  @Test
  void referencesMayCircleAndNameARange() throws IOException {
    Converted sdtm =
        convert(
            "sdtm",
            root -> {
              at(root, VERSION + "/eligibilityCriterionItems/0")
                  .put(
                      "text",
                      "See <usdm:ref attribute='text' id='EligibilityCriterionItem_1' klass='X'/>");
              at(root, VERSION + "/eligibilityCriterionItems/2")
                  .put(
                      "text",
                      "Aged <usdm:ref klass=\"P\" id=\"StudyDesignPopulation_1\" attribute=\"plannedAge\"></usdm:ref>, 10<sup>9</sup>/L");
            });
    assertThat(sdtm.column("ti", "IETEST"))
        .contains("See [EligibilityCriterionItem_1]", "Aged 18 Year to 90 Year, 10^9/L");
  }

  @Test
  void theOrderIsThatOfTheLinks() throws IOException {
    Converted reversed =
        convert(
            "sdtm",
            root ->
                List.of("/encounters", "/epochs")
                    .forEach(
                        list -> {
                          ArrayNode array = (ArrayNode) root.at(DESIGN + list);
                          array.add(array.remove(0));
                        }));
    assertThat(reversed.datasets()).isEqualTo(Converted.of(SAMPLE, "sdtm", scratch).datasets());
  }

  @Test
  void productsPeopleAndRangesReachTheSummaryOnEveryRoute() throws IOException {
    Path input =
        Converted.edited(
            SAMPLE,
            scratch,
            root -> {
              at(root, VERSION)
                  .set(
                      "administrableProducts",
                      json(
                          "[{'id':'P','name':'P','label':'Brand','administrableDoseForm':{'standardCode':#C42998},'productDesignation':#C156473,"
                              + "'identifiers':[{'text':'X-1','scopeId':'Organization_1'}],'ingredients':[{'role':#C82533,'substance':{'name':'S','label':'mexiletine'}}]}]"));
              at(root, VERSION)
                  .set(
                      "studyInterventions",
                      json(
                          "[{'id':'I','name':'I','role':#C68609,'type':#C1909,'administrations':[{'name':'A','administrableProductId':'P','duration':{'durationWillVary':true}}]}]"));
              at(root, DESIGN + "/studyPhase/standardCode").put("code", "C15603");
              at(root, DESIGN).putArray("studyInterventionIds").add("I");
              at(root, DESIGN)
                  .set(
                      "biospecimenRetentions",
                      json(
                          "[{'name':'B','description':'Blood','isRetained':true,'includesDNA':true}]"));
              at(root, DESIGN + "/population")
                  .set(
                      "plannedEnrollmentNumber",
                      json(
                          "{'instanceType':'Range','minValue':{'value':100.0},'maxValue':{'value':150},'isApproximate':false}"));
              at(root, DESIGN + "/population").set("plannedSex", json("[#C16576,#C20197]"));
              at(root, VERSION)
                  .withArrayProperty("roles")
                  .add(
                      json(
                          "{'name':'DMC','code':#C142578,'assignedPersons':[{'name':'chair','jobTitle':'Chair','personName':{'text':'The chair'}}]}"));
            });
    Converted sdtm = Converted.of(input, "sdtm", scratch);
    assertThat(sdtm.summary())
        .contains(
            entry("COMPTRT", List.of("mexiletine")),
            entry("DOSFRM", List.of("TABLET")),
            entry("TCNTRL", List.of("ACTIVE")),
            entry("PLANSUB", List.of("100-150")),
            entry("SEXPOP", List.of("BOTH")),
            entry("DMCIND", List.of("Y")),
            entry("CONNAME", List.of("The chair")),
            entry("BRDNAIND", List.of("Y")),
            entry("NUMSEUST", List.of("3")));
    Converted udp = Converted.of(input, "udp", scratch);
    assertThat(udp.protocol().findValuesAsText("productName"))
        .containsExactly("Brand", "mexiletine");
    Converted usdm = udp.to("fhir").to("usdm");
    assertThat(Converted.schemaErrors(usdm.protocol())).isEmpty();
    assertThat(usdm.to("sdtm").datasets()).isEqualTo(sdtm.datasets());
  }

  @Test
  void anEditInFhirComesBack() throws IOException {
    Converted fhir = Converted.of(SAMPLE, "fhir", scratch);
    Files.writeString(
        fhir.folder().resolve("ResearchStudy.ndjson"),
        fhir.text("ResearchStudy.ndjson").replace("A Prospective", "An Edited"));
    assertThat(fhir.to("usdm").text("protocol.json"))
        .contains("An Edited Natural History")
        .doesNotContain("A Prospective");
  }

  @Test
  void aStudysOwnTablesAddToTheBuiltInOnesAndAreChecked() throws IOException {
    Path tables = Files.createDirectories(scratch.resolve("own/protocol"));
    Files.writeString(
        tables.resolve("trial-summary.csv"),
        "parameter,path,convert\nKEYWORD,design.indications.name,text\n");
    assertThat(
            Converted.of(Options.of(SAMPLE).mappings(tables.getParent()), "sdtm", scratch)
                .summary())
        .containsEntry("KEYWORD", List.of("DM1"))
        .containsKey("TITLE");
    Files.writeString(tables.resolve("usdm.csv"), "class,attribute,path\nStudy,lable,title\n");
    assertThatThrownBy(
            () -> Converted.of(Options.of(SAMPLE).mappings(tables.getParent()), "fhir", scratch))
        .hasMessageContainingAll("usdm.csv:2", "Did you mean \"label\"");
  }
}
