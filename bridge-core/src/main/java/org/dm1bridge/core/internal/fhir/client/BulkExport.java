package org.dm1bridge.core.internal.fhir.client;

import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.client.api.IHttpResponse;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.jspecify.annotations.Nullable;

/** The Bulk Data {@code $export}: starts it, polls until it is ready, and reads its files. */
final class BulkExport {
  private static final Duration LONGEST_WAIT = Duration.ofHours(12);
  private static final Duration BETWEEN_POLLS = Duration.ofSeconds(2);
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);

  private record Status(@Nullable JsonNode manifest, Duration pause) {}

  private final FhirClient server;
  private final ServerConnection connection;
  private final Run run;

  BulkExport(FhirClient server, Run run) {
    this.server = server;
    this.run = run;
    connection = server.connection();
  }

  /** Reads all resources of these types. False if the server declines to export. */
  boolean read(String operation, List<String> types, FhirFiles.Handler handler) throws IOException {
    String location;
    try {
      location =
          connection.get(
              connection.resolve(operation + "?_type=" + String.join(",", types)),
              Map.of("Accept", "application/fhir+json", "Prefer", "respond-async"),
              response ->
                  response.getStatus() == 202
                      ? ServerConnection.header(response, "Content-Location")
                      : "");
    } catch (HttpStatusException e) {
      if (!e.isUnsupported()) {
        throw e;
      }
      return false;
    }
    if (location.isEmpty()) {
      return false;
    }
    URI status = connection.resolveOwn(location, "link to the export");
    try {
      readFiles(await(status), handler);
    } finally {
      release(status);
    }
    return true;
  }

  private JsonNode await(URI url) {
    for (Instant end = Instant.now().plus(LONGEST_WAIT); Instant.now().isBefore(end); ) {
      run.options().progress().update("Waiting for the server's export", 0, 0);
      Status status = connection.get(url, Map.of("Accept", "application/json"), this::statusOf);
      if (status.manifest() != null) {
        return status.manifest();
      }
      ServerConnection.pause(Collections.max(List.of(status.pause(), SHORTEST_PAUSE)));
    }
    throw connection.failure("its export was not ready after 12 hours.");
  }

  private Status statusOf(IHttpResponse response) throws IOException {
    JsonNode manifest = response.getStatus() == 202 ? null : server.json(server.body(response));
    return new Status(manifest, ServerConnection.retryAfter(response, BETWEEN_POLLS));
  }

  private void readFiles(JsonNode manifest, FhirFiles.Handler handler) throws IOException {
    if (!manifest.path("output").isArray()) {
      throw connection.failure("its export ended without a list of files.");
    }
    for (JsonNode errors : manifest.path("error")) {
      readFile(
          errors,
          manifest,
          outcome -> {
            if (FhirClient.tellsOfError(outcome)) {
              throw connection.failure(
                  "it reports errors in its export, which may therefore be incomplete. Its log tells why.");
            }
          });
    }
    for (JsonNode output : manifest.path("output")) {
      readFile(output, manifest, handler);
    }
    String next = FhirClient.nextLink(manifest);
    if (!next.isEmpty()) {
      readFiles(await(connection.resolveOwn(next, "link to the next page")), handler);
    }
  }

  /** A file may lie in a store elsewhere, if that is secure and needs no token. */
  private void readFile(JsonNode output, JsonNode manifest, FhirFiles.Handler handler)
      throws IOException {
    String link = output.path("url").asText();
    boolean open =
        !manifest.path("requiresAccessToken").asBoolean(true) && link.startsWith("https://");
    URI url =
        open ? connection.resolve(link) : connection.resolveOwn(link, "link to an exported file");
    Path file = run.scratch().newPath("export.ndjson");
    try {
      connection.get(
          url,
          Map.of("Accept", "application/fhir+ndjson"),
          response ->
              Files.copy(
                  Objects.requireNonNullElse(response.readEntity(), InputStream.nullInputStream()),
                  file,
                  StandardCopyOption.REPLACE_EXISTING));
      String name =
          connection.name() + "/" + output.path("type").asText().replaceAll("\\W", "") + ".ndjson";
      FhirFiles.scan(new InputFile(name, file, null), handler);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private void release(URI status) {
    try {
      connection.send(RequestTypeEnum.DELETE, status, Map.of(), null, IHttpResponse::getStatus);
    } catch (BridgeException e) {
      run.report(
          Finding.info(
              "export-not-deleted",
              "The server did not delete its export's files when asked, and keeps them until they expire."));
    }
  }
}
