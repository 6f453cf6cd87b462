package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** The adapters put Jackson's XML on the class path, and Spring must make no use of it. */
class NoXmlTest {
  private static final SharedService SERVICE = SharedService.shared();
  private static final String BROWSER =
      "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/api/conversions",
        "/api/jobs",
        "/api/audit",
        "/actuator/health",
        "/actuator/metrics",
        "/v3/api-docs"
      })
  void aBrowserGetsJsonAndWhoInsistsOnXmlIsRefused(String path) throws Exception {
    HttpResponse<String> answer = get(path, BROWSER);
    assertThat(answer.statusCode()).isEqualTo(200);
    assertThat(answer.headers().firstValue("Content-Type").orElseThrow()).endsWith("json");
    assertThat(get(path, "application/xml").statusCode()).isEqualTo(406);
  }

  @Test
  void anXmlBodyStartsNoConversion() throws Exception {
    byte[] body = "<form><to>sdtm</to></form>".getBytes(UTF_8);
    ServiceClient.Reply reply =
        SERVICE.as("admin").send("POST", "/api/conversions", "application/xml", body);
    assertThat(reply.status()).isEqualTo(415);
  }

  /** This holds for a route that does not say what it produces or consumes, too. */
  @Test
  void noConverterTurnsAnObjectIntoXmlOrBack() {
    var adapter = SERVICE.running().context().getBean(RequestMappingHandlerAdapter.class);
    assertThat(adapter.getMessageConverters())
        .anyMatch(converter -> converter.canWrite(Map.class, MediaType.APPLICATION_JSON))
        .noneMatch(converter -> converter.canWrite(ExampleBody.class, MediaType.APPLICATION_XML))
        .noneMatch(converter -> converter.canRead(ExampleBody.class, MediaType.APPLICATION_XML));
  }

  private record ExampleBody(String name) {}

  private static HttpResponse<String> get(String path, String accept) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(SERVICE.running().address() + path))
            .header("Authorization", "Bearer " + SharedService.key("admin"))
            .header("Accept", accept)
            .build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }
}
