package org.dm1bridge.core.engine.fhir;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.core.internal.fhir.client.HttpStatusException;
import org.dm1bridge.core.internal.fhir.client.ServerReader;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.jspecify.annotations.Nullable;

/**
 * A FHIR R4 server. Requests are retried, follow no redirect, and fail with a {@link
 * BridgeException} that quotes no patient data. Thread-safe.
 */
public final class FhirServer implements Closeable {
  private final FhirClient client;

  /**
   * A resource that a search found. An empty text stands for an element that it lacks.
   *
   * @param patientId the id of the Patient that it is or is about
   * @param pseudonyms its identifiers in the project's namespace of pseudonyms
   */
  public record Match(
      String key,
      String patientId,
      String version,
      String lastUpdated,
      List<String> pseudonyms,
      String json) {
    private static Match of(RawResource raw) {
      String patient =
          raw.type().equals("Patient") ? raw.id() : Objects.toString(raw.subjectId(), "");
      return new Match(
          raw.key(),
          patient,
          raw.version(),
          raw.lastUpdated(),
          raw.pseudonyms().toList(),
          raw.text());
    }
  }

  /**
   * Checks the address. Nothing is sent yet.
   *
   * @param token asked for the bearer token before each request
   * @param allowHttp whether plain HTTP may leave this machine
   * @param firstPause the wait before the second attempt, which then doubles
   */
  public FhirServer(
      URI base,
      Supplier<@Nullable String> token,
      boolean allowHttp,
      Duration timeout,
      int attempts,
      Duration firstPause) {
    client =
        FhirClient.connect(
            base, new FhirClient.Settings(token, allowHttp, timeout, attempts, firstPause));
  }

  /** The HTTP status with which a server refused a request, or 0 for any other failure. */
  public static int statusOf(BridgeException failure) {
    return failure instanceof HttpStatusException refusal ? refusal.status() : 0;
  }

  /** The types of resource that are read for a subject, the Patient first. */
  public static List<String> subjectTypes(Run run) {
    return ServerReader.types(run);
  }

  /** The types that are read for a subject unless the server refuses them. */
  public static List<String> refusableTypes(Run run) {
    return ServerReader.refusableTypes(run);
  }

  /** The further types that are read for a subject whose Patient the product wrote. */
  public static List<String> tabulatedTypes(Run run) {
    return ServerReader.tabulatedTypes(run);
  }

  /** A search parameter's value that matches any of these, encoded. */
  public static String anyOf(Collection<String> values) {
    return FhirClient.anyOf(values);
  }

  /** Gives every match of an encoded query, such as {@code Patient?_id=1}, page after page. */
  public void search(String query, Consumer<Match> each) {
    client.search(query, raw -> each.accept(Match.of(raw)));
  }

  /** Sends a transaction in JSON, and gives the answer. It may be sent twice. */
  public String transaction(String bundle) {
    return client.transaction(bundle);
  }

  /** Whether the server answers a search. */
  public boolean isUp() {
    try {
      client.get("Patient?_id=0");
      return true;
    } catch (BridgeException e) {
      return false;
    }
  }

  /** The patients with these ids on the server, as far as they exist. */
  public Source source(Collection<String> patientIds, Run run) throws IOException {
    return ServerReader.open(client, run, patientIds);
  }

  FhirClient client() {
    return client;
  }

  @Override
  public void close() throws IOException {
    client.close();
  }
}
