package org.dm1bridge.core.internal.fhir.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.client.api.IHttpResponse;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Iterables;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.jspecify.annotations.Nullable;

/** A FHIR R4 client. Responses stay raw, to be read as leniently as files are. Thread-safe. */
public final class FhirClient implements Closeable {
  /** The environment variable that holds a conversion's bearer token. */
  public static final String TOKEN_VARIABLE = "BRIDGE_FHIR_TOKEN";

  static final int IDS_PER_SEARCH = 30;

  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1\\]");
  private static final Pattern FAILED = Pattern.compile("\"severity\"\\s*:\\s*\"(error|fatal)\"");
  private static final int LARGEST_ANSWER = 64 << 20;
  private static final Map<String, String> SEARCH_HEADERS =
      Map.of("Cache-Control", "no-cache", "Prefer", "handling=strict");
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * How to talk to a server.
   *
   * @param token asked before each request
   * @param allowHttp whether plain HTTP may leave this machine
   * @param firstPause the wait before the second attempt, which then doubles, unless the server
   *     names one
   */
  public record Settings(
      Supplier<@Nullable String> token,
      boolean allowHttp,
      Duration timeout,
      int attempts,
      Duration firstPause) {}

  private final ServerConnection connection;

  private FhirClient(ServerConnection connection) {
    this.connection = connection;
  }

  public static FhirClient connect(URI base, @Nullable String token) {
    return connect(
        base, new Settings(() -> token, false, Duration.ofMinutes(2), 4, Duration.ofMillis(500)));
  }

  /**
   * Checks the address. Nothing is sent yet.
   *
   * @throws BridgeException if it is no base URL, or patient data would travel in the clear
   */
  public static FhirClient connect(URI base, Settings settings) {
    boolean secure = "https".equalsIgnoreCase(base.getScheme());
    if (base.getHost() == null || !(secure || "http".equalsIgnoreCase(base.getScheme()))) {
      throw new BridgeException(
          "invalid-server-address",
          "A FHIR server's address must be like https://fhir.example.org/r4.");
    }
    if (base.getUserInfo() != null || base.getQuery() != null || base.getFragment() != null) {
      throw new BridgeException(
          "invalid-server-address",
          base.getHost()
              + ": name the server's base address, with no password and no query. A token goes in "
              + TOKEN_VARIABLE
              + ", and a cohort in study.yaml.");
    }
    if (!secure && !settings.allowHttp() && !LOOPBACK.matcher(base.getHost()).matches()) {
      throw new BridgeException(
          "invalid-server-address",
          base.getHost()
              + ": plain http would send patient data in the clear, and is allowed only on this machine. Use https.");
    }
    return new FhirClient(
        new ServerConnection(URI.create(base.toString().replaceFirst("/+$", "")), settings));
  }

  ServerConnection connection() {
    return connection;
  }

  /** The JSON at an address under the base, such as {@code metadata}. */
  public JsonNode get(String path) {
    return json(connection.get(connection.resolveOwn(path, "address"), Map.of(), this::body));
  }

  JsonNode json(byte[] answer) {
    try {
      return JSON.readTree(answer);
    } catch (IOException e) {
      throw connection.failure(
          "its answer is not JSON, or is cut off. Check that the address is that of the FHIR base.");
    }
  }

  byte[] body(IHttpResponse response) throws IOException {
    InputStream in = response.readEntity();
    byte[] bytes = in == null ? new byte[0] : in.readNBytes(LARGEST_ANSWER + 1);
    if (bytes.length > LARGEST_ANSWER) {
      throw connection.failure("an answer is larger than 64 MB. Lower the server's page size.");
    }
    return bytes;
  }

  /**
   * Gives every resource that a search finds, page after page.
   *
   * @param query under the base and already encoded, such as {@code Patient?_id=1}
   * @throws BridgeException if a page is incomplete, or a link leads to another host
   */
  public void search(String query, FhirFiles.Handler each) {
    Set<URI> seen = new HashSet<>();
    for (String link = query; !link.isEmpty(); ) {
      URI url = connection.resolveOwn(link, "link to the next page");
      if (!seen.add(url)) {
        throw connection.failure("its links to the next page go in a circle.");
      }
      link = readPage(connection.get(url, SEARCH_HEADERS, this::body), each);
    }
  }

  private String readPage(byte[] page, FhirFiles.Handler each) {
    JsonNode bundle = json(page);
    if (!bundle.path("resourceType").asText().equals("Bundle")
        || !bundle.path("type").asText().equals("searchset")) {
      throw connection.failure(
          "it answered a search with something that is no search result. Check that the address is that of the FHIR base.");
    }
    try {
      FhirFiles.scanJson(
          connection.name(),
          new ByteArrayInputStream(page),
          raw -> {
            if (!raw.type().equals("OperationOutcome")) {
              each.resource(raw);
            } else if (tellsOfError(raw)) {
              throw connection.failure(
                  "it reports an error within a search result, which may therefore be incomplete. Its log tells why.");
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return nextLink(bundle);
  }

  static boolean tellsOfError(RawResource outcome) {
    return FAILED.matcher(outcome.text()).find();
  }

  static String nextLink(JsonNode page) {
    return page.path("link")
        .valueStream()
        .filter(link -> link.path("relation").asText().equals("next"))
        .map(link -> link.path("url").asText())
        .findFirst()
        .orElse("");
  }

  /**
   * Sends a transaction in JSON, and gives the answer. It may be sent twice, so it should only PUT
   * and DELETE.
   *
   * @throws HttpStatusException if the server did not take it
   */
  public String transaction(String bundle) {
    Map<String, String> headers = Map.of("Prefer", "return=minimal");
    byte[] answer =
        connection.send(RequestTypeEnum.POST, connection.resolve(""), headers, bundle, this::body);
    if (!json(answer).path("type").asText().equals("transaction-response")) {
      throw connection.failure(
          "it answered a transaction with something that does not confirm it. Check that the address is that of the FHIR base.");
    }
    return new String(answer, UTF_8);
  }

  /** The resources of one type with these ids, as far as they exist, by type and id. */
  public Map<String, RawResource> find(String type, Collection<String> ids) {
    Map<String, RawResource> found = new LinkedHashMap<>();
    for (List<String> some : Iterables.partition(ids, IDS_PER_SEARCH)) {
      search(type + "?_id=" + anyOf(some), raw -> found.put(raw.key(), raw));
    }
    return found;
  }

  /** A search parameter's value that matches any of these, each of which is taken as it stands. */
  public static String anyOf(Collection<String> values) {
    return values.stream().map(FhirClient::literal).collect(Collectors.joining(","));
  }

  /** A search parameter's value for a code or identifier in a system. */
  public static String token(String system, String code) {
    return literal(system) + "%7C" + literal(code);
  }

  private static String literal(String value) {
    return URLEncoder.encode(
            value.replace("\\", "\\\\").replace(",", "\\,").replace("|", "\\|").replace("$", "\\$"),
            UTF_8)
        .replace("+", "%20");
  }

  @Override
  public void close() throws IOException {
    connection.close();
  }
}
