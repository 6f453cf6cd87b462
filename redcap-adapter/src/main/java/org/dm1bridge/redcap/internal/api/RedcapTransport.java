package org.dm1bridge.redcap.internal.api;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import okhttp3.FormBody;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.redcap.internal.api.RedcapException.Remedy;

/**
 * Posts to the API: throttled, and again after a fault that may pass. Every request is safe to
 * repeat.
 */
public final class RedcapTransport {
  private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(1);
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofMinutes(15);

  /** A redirect would take the token to an address that nobody configured. */
  private static final OkHttpClient SHARED =
      new OkHttpClient.Builder().followRedirects(false).followSslRedirects(false).build();

  private final URI url;
  private final int attempts;
  private final Duration firstBackOff;
  private final int requestsPerMinute;
  private final String token;
  private final OkHttpClient client;
  private Duration clockBehind = Duration.ZERO;

  public RedcapTransport(
      URI url,
      String token,
      Duration timeout,
      int attempts,
      Duration backOff,
      int requestsPerMinute) {
    this.url = url;
    this.attempts = attempts;
    this.requestsPerMinute = requestsPerMinute;
    firstBackOff = backOff;
    this.token = token.strip();
    client =
        SHARED.newBuilder().callTimeout(timeout).readTimeout(timeout).writeTimeout(timeout).build();
  }

  /** How far the server's clock was behind ours in its last answer, if at all. */
  Duration clockBehind() {
    return clockBehind;
  }

  /**
   * Sends the parameters, and reads the answer. The reader may find it {@linkplain
   * ReplyParser#garbled garbled}.
   */
  <T> T post(Map<String, String> parameters, Function<String, T> reader) {
    FormBody.Builder form =
        new FormBody.Builder()
            .add("token", token)
            .add("format", "json")
            .add("returnFormat", "json");
    parameters.forEach(form::add);
    // Web servers redirect /api to /api/.
    Request request =
        new Request.Builder()
            .url(url.toString().replaceFirst("/api$", "/api/"))
            .post(form.build())
            .build();
    Duration backOff = firstBackOff;
    for (int attempt = 1; ; attempt++) {
      pause(RequestThrottle.of(url).book(System.nanoTime(), requestsPerMinute));
      Duration asked = Duration.ZERO;
      String problem;
      try (Response response = client.newCall(request).execute()) {
        asked = retryAfter(response);
        noteClock(response);
        String raw = response.body().string();
        String body =
            (raw.startsWith("\uFEFF") ? raw.substring(1) : raw)
                .replaceFirst("^\\s+", "")
                .replaceFirst("(?<![\r\n])[\r\n]++\\z", "");
        ReplyParser.check(response.code(), body);
        if (raw.isEmpty()) {
          throw ReplyParser.garbled();
        }
        return reader.apply(body);
      } catch (RedcapException e) {
        problem = String.valueOf(e.getMessage()).replace(token, "(token)");
        if (e.remedy() != Remedy.RETRY) {
          throw new RedcapException(e.remedy(), problem, e.cells());
        }
      } catch (IOException e) {
        problem =
            "REDCap at "
                + url.getHost()
                + (e instanceof InterruptedIOException
                    ? " did not answer in time."
                    : " cannot be reached: " + e.getMessage() + ".");
      }
      if (attempt >= attempts || asked.compareTo(LONGEST_RETRY_AFTER) > 0) {
        throw new RedcapException(
            Remedy.RETRY, problem + (attempt > 1 ? " It was tried " + attempt + " times." : ""));
      }
      pause(asked.compareTo(backOff) > 0 ? asked : backOff);
      backOff = backOff.compareTo(LONGEST_BACK_OFF) < 0 ? backOff.multipliedBy(2) : backOff;
    }
  }

  private void noteClock(Response response) {
    Instant theirs = response.headers().getInstant("Date");
    if (theirs != null) {
      // The header has no fraction of a second.
      clockBehind =
          Duration.ofSeconds(Math.max(0, Duration.between(theirs, Instant.now()).toSeconds() - 2));
    }
  }

  private static Duration retryAfter(Response response) {
    String seconds = Objects.requireNonNullElse(response.header("Retry-After"), "").strip();
    Instant date = response.headers().getInstant("Retry-After");
    return seconds.matches("\\d{1,9}")
        ? Duration.ofSeconds(Long.parseLong(seconds))
        : date != null ? Duration.between(Instant.now(), date) : Duration.ZERO;
  }

  private static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BridgeException("interrupted", "The run was interrupted.", e);
    }
  }
}
