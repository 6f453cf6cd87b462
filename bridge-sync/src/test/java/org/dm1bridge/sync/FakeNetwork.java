package org.dm1bridge.sync;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import com.github.tomakehurst.wiremock.extension.ResponseDefinitionTransformerV2;
import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.http.ResponseDefinition;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dm1bridge.testing.FhirTestServer;

/**
 * WireMock on loopback: REDCap's API, and the network in front of a real HAPI server. One for all
 * tests.
 */
final class FakeNetwork implements ResponseDefinitionTransformerV2 {
  static final FhirTestServer FHIR = FhirTestServer.start(40);
  static final FakeNetwork INSTANCE = new FakeNetwork();

  /** A request, and the way to carry it out. */
  record Call(
      String path,
      Map<String, String> form,
      String authorization,
      boolean writes,
      Supplier<FakeProject.Answer> commit) {
    ResponseDefinitionBuilder answer() {
      return reply(commit.get());
    }
  }

  final List<FakeProject> projects = new CopyOnWriteArrayList<>();
  final List<Call> calls = new CopyOnWriteArrayList<>();
  volatile Function<Call, ResponseDefinitionBuilder> handler = Call::answer;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final WireMockServer server =
      new WireMockServer(
          WireMockConfiguration.options()
              .bindAddress("127.0.0.1")
              .dynamicPort()
              .disableRequestJournal()
              .gzipDisabled(true)
              .http2PlainDisabled(true)
              .templatingEnabled(false)
              .containerThreads(40)
              .extensions(this));

  private FakeNetwork() {
    server.start();
    server.stubFor(WireMock.any(WireMock.anyUrl()).willReturn(WireMock.ok()));
    Runtime.getRuntime().addShutdownHook(new Thread(server::stop));
  }

  String url(String path) {
    return "http://127.0.0.1:" + server.port() + path;
  }

  /** Waits for a request that is being carried out, and then mends the network. */
  synchronized void mend() {
    handler = Call::answer;
  }

  synchronized void reset() {
    mend();
    projects.clear();
    calls.clear();
    FHIR.reset();
  }

  static ResponseDefinitionBuilder reply(FakeProject.Answer answer) {
    return reply(answer.status(), answer.body());
  }

  static ResponseDefinitionBuilder reply(int status, String body) {
    return WireMock.aResponse()
        .withStatus(status)
        .withHeader("Content-Type", "application/json; charset=utf-8")
        .withBody(body);
  }

  @Override
  public String getName() {
    return "wire";
  }

  @Override
  public synchronized ResponseDefinition transform(ServeEvent event) {
    Request request = event.getRequest();
    Map<String, String> form = new LinkedHashMap<>();
    boolean fhir = request.getUrl().startsWith("/fhir");
    for (String pair : fhir ? new String[0] : request.getBodyAsString().split("&", -1)) {
      form.put(
          URLDecoder.decode(pair.split("=", 2)[0], UTF_8),
          URLDecoder.decode(pair.substring(pair.indexOf('=') + 1), UTF_8));
    }
    Call call =
        new Call(
            request.getUrl(),
            form,
            Objects.requireNonNullElse(request.getHeader("Authorization"), ""),
            fhir
                ? request.getMethod().getName().equals("POST")
                : form.containsKey("data") || form.containsKey("action"),
            () ->
                fhir
                    ? forward(request)
                    : projects.stream()
                        .filter(project -> project.token().equals(form.get("token")))
                        .findFirst()
                        .map(project -> project.answer(form))
                        .orElseGet(
                            () ->
                                FakeProject.error(
                                    403, "You do not have permissions to use the API")));
    calls.add(call);
    return handler.apply(call).build();
  }

  private FakeProject.Answer forward(Request request) {
    HttpRequest.Builder onward =
        HttpRequest.newBuilder(FHIR.url().resolve(request.getUrl()))
            .method(
                request.getMethod().getName(),
                HttpRequest.BodyPublishers.ofByteArray(request.getBody()));
    Stream.of("Content-Type", "Authorization", "Prefer")
        .filter(request::containsHeader)
        .forEach(header -> onward.header(header, request.getHeader(header)));
    HttpResponse<String> response =
        http.sendAsync(onward.build(), HttpResponse.BodyHandlers.ofString()).join();
    return new FakeProject.Answer(
        response.statusCode(), response.body().replace(FHIR.url().toString(), url("/fhir")));
  }
}
