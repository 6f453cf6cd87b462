package org.dm1bridge.app.fhir;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.delete;
import static com.github.tomakehurst.wiremock.client.WireMock.deleteRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.getRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathEqualTo;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.stubbing.Scenario;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers that are slow, busy, wrong or pointing elsewhere, and the bulk export. */
class FhirServerFaultsTest {
  private static final String TOKEN = "t0ken-for-the-test";
  private static final WireMockServer server =
      new WireMockServer(options().dynamicPort().bindAddress("127.0.0.1"));
  private static final WireMockServer elsewhere =
      new WireMockServer(options().dynamicPort().bindAddress("127.0.0.1"));
  @TempDir Path work;

  @BeforeAll
  static void start() {
    server.start();
    elsewhere.start();
  }

  @AfterAll
  static void stop() {
    server.stop();
    elsewhere.stop();
  }

  @BeforeEach
  void reset() {
    server.resetAll();
    elsewhere.resetAll();
    server.stubFor(
        any(anyUrl()).atPriority(9).willReturn(json(FhirInputFolder.bundle("searchset"))));
    offer("4.0.1", "");
  }

  private static String base(WireMockServer mock) {
    return "http://127.0.0.1:" + mock.port();
  }

  private static ResponseDefinitionBuilder json(String body) {
    return aResponse()
        .withHeader("Content-Type", "application/fhir+json")
        .withBody(body.replace('\'', '"'));
  }

  private static void answer(String path, ResponseDefinitionBuilder response) {
    server.stubFor(get(urlPathEqualTo(path)).willReturn(response));
  }

  private static void offer(String version, String operations) {
    answer(
        "/metadata",
        json(
            "{'resourceType':'CapabilityStatement','fhirVersion':'"
                + version
                + "','rest':[{'operation':["
                + operations
                + "]}]}"));
  }

  private static void answerOnceThen(
      String path, ResponseDefinitionBuilder first, ResponseDefinitionBuilder later) {
    server.stubFor(
        get(urlPathEqualTo(path))
            .inScenario(path)
            .whenScenarioStateIs(Scenario.STARTED)
            .willSetStateTo("later")
            .willReturn(first));
    server.stubFor(
        get(urlPathEqualTo(path)).inScenario(path).whenScenarioStateIs("later").willReturn(later));
  }

  private static ResponseDefinitionBuilder page(String next) {
    return json(
        FhirInputFolder.bundle("searchset", "{'resource':" + FhirInputFolder.PATIENT + "}")
            .replace(
                "'entry'",
                next.isEmpty()
                    ? "'entry'"
                    : "'link':[{'relation':'next','url':'" + next + "'}],'entry'"));
  }

  private Cli convert(int status) {
    Cli run =
        Cli.runWith(
            Map.of("BRIDGE_FHIR_TOKEN", TOKEN),
            "convert",
            base(server),
            "--to",
            "fhir",
            "--out",
            work.resolve("out"));
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat(run.out() + run.err()).doesNotContain(TOKEN);
    assertThat(elsewhere.getAllServeEvents()).isEmpty();
    return run;
  }

  private static void export(String file, String errors) {
    offer("4.0.1", "{'name':'export'}");
    answer(
        "/$export",
        aResponse().withStatus(202).withHeader("Content-Location", base(server) + "/job"));
    answerOnceThen(
        "/job",
        aResponse().withStatus(202).withHeader("Retry-After", "0"),
        json(
            "{'requiresAccessToken':true,'output':[{'type':'Patient','url':'"
                + file
                + "'}],'error':["
                + errors
                + "]}"));
    answer(
        "/file",
        json(
            FhirInputFolder.PATIENT
                + "\n"
                + FhirInputFolder.glucose("a", FhirInputFolder.OF_PATIENT)));
    server.stubFor(delete("/job").willReturn(aResponse().withStatus(202)));
  }

  @Test
  void aNextPageOnAnotherHostIsRefusedAndGetsNoToken() {
    answer("/Patient", page(base(elsewhere) + "/Patient?page=2"));
    assertThat(convert(2).err()).contains("another host");
    assertThat(work.resolve("out")).doesNotExist();
  }

  @Test
  void aRedirectIsNotFollowed() {
    answer(
        "/Patient",
        aResponse().withStatus(302).withHeader("Location", base(elsewhere) + "/Patient"));
    assertThat(convert(2).err()).contains("Redirects are not followed");
  }

  @Test
  void pagesThatGoInACircleEndTheRun() {
    answer("/Patient", page(base(server) + "/Patient?page=2"));
    assertThat(convert(2).err()).contains("circle");
  }

  @Test
  void aBusyServerIsAskedAgain() {
    answerOnceThen(
        "/Patient", aResponse().withStatus(429).withHeader("Retry-After", "0"), page(""));
    assertThat(convert(0).out()).contains("1 written");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<html>Sign in</html>",
        "{'resourceType':'Bundle','type':'searchset','entry':[{",
        "{'resourceType':'OperationOutcome'}",
        "{'resourceType':'Bundle','type':'searchset','entry':[{'resource':{'resourceType':'OperationOutcome','issue':[{'severity':'error'}]}}]}"
      })
  void anAnswerThatIsNoWholeResultEndsTheRun(String body) {
    answer("/Patient", page(""));
    answer("/Observation", json(body));
    assertThat(convert(2).err()).contains("127.0.0.1").doesNotContain("p1");
  }

  @Test
  void anotherReleaseIsNamed() {
    offer("3.0.2", "");
    assertThat(convert(2).err()).contains("STU3");
  }

  @Test
  void aSilentServerTimesOut() throws IOException {
    answer("/metadata", aResponse().withFixedDelay(2000));
    try (FhirClient client =
        FhirClient.connect(
            URI.create(base(server)),
            new FhirClient.Settings(() -> null, false, Duration.ofMillis(50), 2, Duration.ZERO))) {
      assertThatThrownBy(() -> client.get("metadata"))
          .isInstanceOf(BridgeException.class)
          .hasMessageContaining("did not answer within 1 second.");
    }
  }

  @Test
  void anAddressIsCheckedBeforeAnythingIsSent() {
    assertThatThrownBy(() -> FhirClient.connect(URI.create("http://fhir.invalid/r4"), TOKEN))
        .hasMessageContaining("Use https");
    assertThatThrownBy(
            () -> FhirClient.connect(URI.create("https://me:secret@fhir.invalid/r4"), TOKEN))
        .hasMessageContaining("no password")
        .hasMessageNotContaining("secret");
  }

  @Test
  void aBulkExportIsAwaitedReadAndDeleted() {
    export(base(server) + "/file", "");
    assertThat(convert(0).out()).contains("Observation 1", "Patient 1");
    server.verify(
        getRequestedFor(urlPathEqualTo("/$export")).withHeader("Prefer", equalTo("respond-async")));
    server.verify(
        getRequestedFor(urlPathEqualTo("/file"))
            .withHeader("Authorization", equalTo("Bearer " + TOKEN)));
    server.verify(deleteRequestedFor(urlPathEqualTo("/job")));
    server.verify(0, getRequestedFor(urlPathEqualTo("/Patient")));
  }

  @Test
  void anExportedFileOnAnotherHostGetsNoToken() {
    export(base(elsewhere) + "/file", "");
    assertThat(convert(2).err()).contains("another host");
  }

  @Test
  void anExportWithErrorsEndsTheRun() {
    export(
        base(server) + "/file", "{'type':'OperationOutcome','url':'" + base(server) + "/errors'}");
    answer("/errors", json("{'resourceType':'OperationOutcome','issue':[{'severity':'error'}]}"));
    assertThat(convert(2).err()).contains("incomplete");
  }

  @Test
  void aServerThatDeclinesToExportIsSearched() {
    offer("4.0.1", "{'name':'export'}");
    answer("/$export", aResponse().withStatus(403));
    answer("/Patient", page(""));
    assertThat(convert(0).out()).contains("1 written");
  }

  @Test
  void aRefusedSearchForVaccinationsCostsOnlyThose() {
    answer("/Patient", page(""));
    answer("/Immunization", aResponse().withStatus(403));
    assertThat(convert(0).out()).contains("1 written");
    assertThat(work.resolve("out/report/findings.csv"))
        .content()
        .containsPattern("resource-type-refused.*Immunization");
  }

  @Test
  void anExportThatRefusesTheFurtherTypesIsAskedForTheRest() {
    export(base(server) + "/file", "");
    server.stubFor(
        get(urlPathEqualTo("/$export"))
            .withQueryParam("_type", WireMock.containing("Immunization"))
            .willReturn(aResponse().withStatus(400)));
    assertThat(convert(0).out()).contains("Observation 1", "Patient 1");
    server.verify(getRequestedFor(urlPathEqualTo("/Immunization")));
    server.verify(0, getRequestedFor(urlPathEqualTo("/Patient")));
  }
}
