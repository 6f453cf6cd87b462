package org.dm1bridge.app.service.settings;

import java.time.Duration;
import java.util.Objects;
import org.dm1bridge.core.spi.study.YamlNode;

/**
 * How much the service takes on.
 *
 * @param workers conversions that run at once
 * @param queue conversions that may wait, and uploads that may be arriving
 * @param keep how long an upload and its result are kept
 */
public record Capacity(int uploadMb, int workers, int queue, Duration keep) {
  private static final long HEAP_PER_WORKER = 768L << 20;

  static Capacity read(YamlNode service) {
    int affordable =
        (int) Math.max(1, Math.min(4, Runtime.getRuntime().maxMemory() / HEAP_PER_WORKER));
    return new Capacity(
        positive(service, "maxUploadMb", 500),
        positive(service, "workers", affordable),
        positive(service, "queue", 16),
        Duration.ofHours(positive(service, "keepHours", 24)));
  }

  private static int positive(YamlNode service, String key, int fallback) {
    int value = Objects.requireNonNullElse(service.get(key).count(), fallback);
    if (value == 0) {
      throw service.get(key).mistake(key + " must be at least 1.");
    }
    return value;
  }

  public long uploadBytes() {
    return (long) uploadMb << 20;
  }

  /** The refusal of an upload past the limit. */
  public String tooLarge() {
    return "The upload is larger than "
        + uploadMb
        + " MB. Zip the files, or convert them on the command line.";
  }
}
