package org.dm1bridge.redcap.internal.api;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps the process under a number of requests a minute to one host. REDCap counts by address, and
 * bans one that asks too often, so all jobs share the count.
 */
final class RequestThrottle {
  private static final long WINDOW = Duration.ofMinutes(1).toNanos();
  private static final Map<String, RequestThrottle> BY_HOST = new ConcurrentHashMap<>();

  /** When each request of the last minute left, or will leave. */
  private final List<Long> times = new ArrayList<>();

  static RequestThrottle of(URI url) {
    return BY_HOST.computeIfAbsent(
        url.getHost().toLowerCase(Locale.ROOT) + ":" + url.getPort(),
        host -> new RequestThrottle());
  }

  /** Books a request at the time of a nanosecond clock, and tells how long it must wait. */
  synchronized Duration book(long now, int perMinute) {
    while (!times.isEmpty() && now - times.get(0) >= WINDOW) {
      times.remove(0);
    }
    long wait = times.isEmpty() ? 0 : Math.max(0, times.get(times.size() - 1) - now);
    if (times.size() >= perMinute) {
      wait = Math.max(wait, times.get(times.size() - perMinute) + WINDOW - now);
    }
    times.add(now + wait);
    return Duration.ofNanos(wait);
  }
}
