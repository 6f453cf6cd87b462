package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.dm1bridge.testing.Output;

/** An HTTP client of the service, which signs in with a key or with a browser's cookies. */
final class ServiceClient {
  private static final String BOUNDARY = "a-boundary-that-no-file-holds";

  /** An answer, read whole, with one character for each byte. */
  record Reply(int status, java.net.http.HttpHeaders headers, String latin1) {
    String text() {
      return new String(latin1.getBytes(StandardCharsets.ISO_8859_1), UTF_8);
    }

    String header(String name) {
      return headers.firstValue(name).orElse("");
    }

    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(text());
    }

    /** The files of a zip, in the form of {@link Output#data()}. */
    Map<String, String> unzipped() throws IOException {
      return unzip(latin1.getBytes(StandardCharsets.ISO_8859_1));
    }
  }

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .cookieHandler(new CookieManager())
          .build();
  private final URI base;
  private final String key;
  private String ifMatch;

  /** The key may be null. */
  ServiceClient(String address, String key) {
    this.base = URI.create(address + "/");
    this.key = key;
  }

  /** A client with the same key, whose requests name this version of a project. */
  ServiceClient ifMatch(int version) {
    ServiceClient client = new ServiceClient(base.toString().replaceFirst("/$", ""), key);
    client.ifMatch = "\"" + version + "\"";
    return client;
  }

  static Map<String, String> unzip(byte[] bytes) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        files.put(entry.getName(), new String(zip.readAllBytes(), StandardCharsets.ISO_8859_1));
      }
    }
    return files;
  }

  Reply send(String method, String path, String type, byte[] body) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(base.resolve(path))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    if (type != null) {
      request.header("Content-Type", type);
    }
    if (ifMatch != null) {
      request.header("If-Match", ifMatch);
    }
    if (key != null) {
      request.header("Authorization", "Bearer " + key);
    }
    HttpResponse<byte[]> response =
        http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    return new Reply(
        response.statusCode(),
        response.headers(),
        new String(response.body(), StandardCharsets.ISO_8859_1));
  }

  Reply send(String method, String path) throws Exception {
    return send(method, path, null, new byte[0]);
  }

  Reply get(String path) throws Exception {
    return send("GET", path);
  }

  Reply form(String path, String fields) throws Exception {
    return send("POST", path, "application/x-www-form-urlencoded", fields.getBytes(UTF_8));
  }

  /** The first match of a pattern's group in a page. */
  String find(String path, String pattern) throws Exception {
    String page = get(path).text();
    Matcher match = Pattern.compile(pattern).matcher(page);
    assertThat(match.find()).as("%s in %s", pattern, page).isTrue();
    return match.group(1);
  }

  Reply signIn(String name, String password) throws Exception {
    return form(
        "/login",
        "username="
            + name
            + "&password="
            + password
            + "&_csrf="
            + find("/login", "name=\"_csrf\" value=\"([^\"]+)"));
  }

  /**
   * Posts files by name, and fields written as {@code name=value} or, for a file, {@code
   * name=@file:text}.
   */
  Reply upload(String path, Map<String, byte[]> files, String... fields) throws Exception {
    return upload("POST", path, files, fields);
  }

  Reply upload(String method, String path, Map<String, byte[]> files, String... fields)
      throws Exception {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (String field : fields) {
      String[] parts = field.split("=", 2);
      String[] file = parts[1].startsWith("@") ? parts[1].substring(1).split(":", 2) : null;
      if (file == null) {
        part(body, "name=\"" + parts[0] + "\"", parts[1].getBytes(UTF_8));
      } else {
        part(
            body,
            "name=\"" + parts[0] + "\"; filename=\"" + file[0] + "\"",
            file[1].getBytes(UTF_8));
      }
    }
    files.forEach(
        (name, content) -> part(body, "name=\"file\"; filename=\"" + name + "\"", content));
    body.writeBytes(("--" + BOUNDARY + "--\r\n").getBytes(UTF_8));
    return send(method, path, "multipart/form-data; boundary=" + BOUNDARY, body.toByteArray());
  }

  private static void part(ByteArrayOutputStream body, String names, byte[] content) {
    body.writeBytes(
        ("--" + BOUNDARY + "\r\nContent-Disposition: form-data; " + names + "\r\n\r\n")
            .getBytes(UTF_8));
    body.writeBytes(content);
    body.writeBytes("\r\n".getBytes(UTF_8));
  }

  /** Converts through the API, and returns the address of the ended conversion. */
  String convert(Map<String, byte[]> files, String... fields) throws Exception {
    Reply accepted = upload("/api/conversions", files, fields);
    assertThat(accepted.status()).as(accepted.text()).isEqualTo(202);
    ended(accepted.header("Location"));
    return URI.create(accepted.header("Location")).getPath();
  }

  /** The state of a conversion or job, once it is no longer under way. */
  JsonNode ended(String path) throws Exception {
    return await(
        path, state -> !List.of("queued", "running").contains(state.path("status").asText()));
  }

  JsonNode await(String path, Predicate<JsonNode> wanted) throws Exception {
    Instant giveUp = Instant.now().plus(Duration.ofMinutes(4));
    for (JsonNode state = get(path).json(); ; state = get(path).json()) {
      if (wanted.test(state)) {
        return state;
      }
      assertThat(Instant.now()).as("still " + state).isBefore(giveUp);
      Thread.sleep(100);
    }
  }

  /** A file, or the files of a folder, by name. */
  static Map<String, byte[]> files(Path path) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(path)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    return files;
  }
}
