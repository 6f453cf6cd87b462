package org.dm1bridge.sync.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import okhttp3.Credentials;
import okhttp3.FormBody;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.config.Endpoint;

/**
 * Access tokens by OAuth 2's client credentials grant. Each is renewed halfway through its life.
 * Thread-safe.
 */
final class OAuthTokens {
  private static final long ASSUMED_SECONDS = 300;

  private final Endpoint.OAuth client;
  private final Endpoint.Link link;
  private final Map<String, String> environment;
  private final OkHttpClient http;
  private String token = "";
  private Instant renewal = Instant.EPOCH;

  OAuthTokens(Endpoint.OAuth client, Endpoint.Link link, Map<String, String> environment) {
    this.client = client;
    this.link = link;
    this.environment = environment;
    http =
        new OkHttpClient.Builder()
            .followRedirects(false)
            .callTimeout(link.timeout())
            .readTimeout(link.timeout())
            .build();
  }

  synchronized String current() {
    Duration pause = link.backOff();
    for (int attempt = 1; !Instant.now().isBefore(renewal); attempt++) {
      try {
        return fetch();
      } catch (IOException e) {
        // The cause is left out, since a parser's message may quote a token.
        if (attempt >= link.attempts()) {
          throw refusal("gives no usable answer");
        }
      }
      Uninterruptibles.sleepUninterruptibly(pause);
      pause = pause.multipliedBy(2);
    }
    return token;
  }

  private String fetch() throws IOException {
    FormBody.Builder form = new FormBody.Builder().add("grant_type", "client_credentials");
    if (client.scope() != null) {
      form.add("scope", client.scope());
    }
    String credentials =
        Credentials.basic(
            URLEncoder.encode(client.clientId(), UTF_8),
            URLEncoder.encode(client.clientSecret().read(environment), UTF_8));
    Request request =
        new Request.Builder()
            .url(client.tokenUrl().toString())
            .post(form.build())
            .header("Accept", "application/json")
            .header("Authorization", credentials)
            .build();
    try (Response response = http.newCall(request).execute()) {
      if (!response.isSuccessful() && response.code() < 500 && response.code() != 429) {
        throw refusal(
            "answered " + response.code() + ". Check tokenUrl, clientId, the secret and the scope");
      }
      JsonNode grant = new ObjectMapper().readTree(response.body().string());
      if (!response.isSuccessful() || !grant.path("access_token").isTextual()) {
        throw new IOException("No token");
      }
      token = grant.path("access_token").asText();
      long seconds = Math.min(grant.path("expires_in").asLong(ASSUMED_SECONDS), Integer.MAX_VALUE);
      renewal = Instant.now().plusSeconds(seconds / 2);
      return token;
    }
  }

  private BridgeException refusal(String cause) {
    return new BridgeException(
        "server-failed", "The token server " + client.tokenUrl().getHost() + " " + cause + ".");
  }
}
