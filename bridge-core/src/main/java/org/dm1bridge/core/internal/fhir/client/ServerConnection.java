package org.dm1bridge.core.internal.fhir.client;

import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.client.apache.ApacheRestfulClientFactory;
import ca.uhn.fhir.rest.client.api.IHttpClient;
import ca.uhn.fhir.rest.client.api.IHttpRequest;
import ca.uhn.fhir.rest.client.api.IHttpResponse;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.apache.http.client.config.RequestConfig;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.jspecify.annotations.Nullable;

/**
 * Requests through HAPI's client, with time-outs and retries. It follows no redirect, and the token
 * goes to the server's own origin only. No message shows a query, which may hold patients' ids.
 */
final class ServerConnection implements Closeable {
  private static final Set<Integer> TRANSIENT_STATUSES = Set.of(408, 429, 500, 502, 503, 504);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(2);
  private static final int CONNECTIONS = 16;
  private static final Pattern TOKEN = Pattern.compile("[!-~]+");

  /** Reads a successful response while it is open. It is called again if the body is cut off. */
  interface ResponseReader<T> {
    T read(IHttpResponse response) throws IOException;
  }

  private final URI base;
  private final FhirClient.Settings settings;
  private final CloseableHttpClient http;
  private final ApacheRestfulClientFactory clients = new ApacheRestfulClientFactory(Fhir.context());

  ServerConnection(URI base, FhirClient.Settings settings) {
    this.base = base;
    this.settings = settings;
    int timeout = (int) Math.min(Integer.MAX_VALUE, settings.timeout().toMillis());
    http =
        HttpClients.custom()
            .useSystemProperties()
            .disableRedirectHandling()
            .disableAutomaticRetries()
            .disableCookieManagement()
            .setMaxConnTotal(CONNECTIONS)
            .setMaxConnPerRoute(CONNECTIONS)
            .setDefaultRequestConfig(
                RequestConfig.custom()
                    .setConnectTimeout(timeout)
                    .setSocketTimeout(timeout)
                    .setConnectionRequestTimeout(timeout)
                    .setAuthenticationEnabled(false)
                    .setNormalizeUri(false)
                    .build())
            .build();
    clients.setHttpClient(http);
  }

  /** What messages and the report call the server. */
  String name() {
    return hostAndPort(base);
  }

  private static String hostAndPort(URI url) {
    return url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }

  boolean isOwn(URI url) {
    return base.getScheme().equalsIgnoreCase(url.getScheme())
        && base.getHost().equalsIgnoreCase(url.getHost())
        && port(base) == port(url)
        && url.getUserInfo() == null;
  }

  private static int port(URI url) {
    return url.getPort() >= 0
        ? url.getPort()
        : "https".equalsIgnoreCase(url.getScheme()) ? 443 : 80;
  }

  /** An address that the server gave, which may be relative, and often has a bare | or space. */
  URI resolve(String link) {
    try {
      URI url = new URI(link.strip().replace("|", "%7C").replace(" ", "%20"));
      return url.isAbsolute()
          ? url
          : link.startsWith("/")
              ? base.resolve(url)
              : new URI(base + (link.startsWith("?") || link.isEmpty() ? "" : "/") + url);
    } catch (URISyntaxException e) {
      throw failure("it gave a link that is no URL.");
    }
  }

  /** As {@link #resolve}, for a link that must stay on the server. */
  URI resolveOwn(String link, String what) {
    URI url = resolve(link);
    if (!isOwn(url)) {
      throw failure(
          "its %s leads to another host, %s://%s, and was not followed. If that is the server's real address, name it instead."
              .formatted(what, url.getScheme(), hostAndPort(url)));
    }
    return url;
  }

  BridgeException failure(String cause) {
    return new BridgeException("server-failed", name() + ": " + cause);
  }

  <T> T get(URI url, Map<String, String> headers, ResponseReader<T> reader) {
    return send(RequestTypeEnum.GET, url, headers, null, reader);
  }

  <T> T send(
      RequestTypeEnum method,
      URI url,
      Map<String, String> headers,
      @Nullable String body,
      ResponseReader<T> reader) {
    Duration backOff = settings.firstPause();
    for (int attempt = 1; ; attempt++) {
      boolean last = attempt >= settings.attempts();
      Duration wait = backOff;
      try {
        IHttpResponse response = request(method, url, headers, body).execute();
        try {
          if (response.getStatus() / 100 == 2) {
            return reader.read(response);
          }
          if (last || !TRANSIENT_STATUSES.contains(response.getStatus())) {
            throw new HttpStatusException(name(), response.getStatus());
          }
          wait = retryAfter(response, backOff);
        } finally {
          response.close();
        }
      } catch (IOException e) {
        if (last || e instanceof UnknownHostException || e instanceof SSLHandshakeException) {
          throw new BridgeException("server-failed", name() + ": " + causeOf(e), e);
        }
      }
      pause(wait);
      backOff = backOff.multipliedBy(2);
    }
  }

  private IHttpRequest request(
      RequestTypeEnum method, URI url, Map<String, String> headers, @Nullable String body) {
    IHttpClient client =
        clients.getHttpClient(new StringBuilder(url.toString()), null, null, method, List.of());
    IHttpRequest request =
        body == null
            ? client.createGetRequest(Fhir.context(), EncodingEnum.JSON)
            : client.createByteRequest(
                Fhir.context(), body, "application/fhir+json", EncodingEnum.JSON);
    headers.forEach(
        (header, value) -> {
          request.removeHeaders(header);
          request.addHeader(header, value);
        });
    String token = isOwn(url) ? settings.token().get() : null;
    if (token != null && !token.isBlank()) {
      if (!TOKEN.matcher(token.strip()).matches()) {
        throw failure(
            "the token holds a space or another character that no token has. Give the token alone, without the word Bearer.");
      }
      request.addHeader("Authorization", "Bearer " + token.strip());
    }
    return request;
  }

  private String causeOf(IOException e) {
    if (e instanceof UnknownHostException) {
      return "there is no such host. Check the address.";
    } else if (e instanceof InterruptedIOException) {
      long seconds = Math.max(1, settings.timeout().toSeconds());
      return "the server did not answer within "
          + seconds
          + (seconds > 1 ? " seconds." : " second.");
    } else if (e instanceof SSLException) {
      return "no secure connection could be made. Check that Java trusts the server's certificate.";
    }
    return e instanceof ConnectException
        ? "the server cannot be reached. Check the address, and that it is running."
        : "the connection broke, or the answer was cut off.";
  }

  /** A header's value, or "". */
  static String header(IHttpResponse response, String name) {
    List<String> values = response.getHeaders(name);
    return values == null || values.isEmpty() ? "" : values.get(0).strip();
  }

  /** How long the server asks us to wait, in seconds or until a date. */
  static Duration retryAfter(IHttpResponse response, Duration otherwise) {
    String value = header(response, "Retry-After");

    try {
      return value.matches("\\d{1,9}")
          ? Duration.ofSeconds(Long.parseLong(value))
          : Duration.between(
              Instant.now(),
              ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant());
    } catch (DateTimeException e) {
      return otherwise;
    }
  }

  static void pause(Duration wait) {
    try {
      Thread.sleep(Math.max(0, Math.min(wait.toMillis(), LONGEST_PAUSE.toMillis())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BridgeException("interrupted", "The run was interrupted.", e);
    }
  }

  @Override
  public void close() throws IOException {
    http.close();
  }
}
