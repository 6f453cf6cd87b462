package org.dm1bridge.core.spi.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;

/**
 * Derives resource ids from what a resource is about, so that a second import updates the first.
 */
public final class ResourceIds {
  private ResourceIds() {}

  /**
   * A name-based UUID of these parts. None may be a direct identifier: a hash does not hide one.
   */
  public static String of(String... parts) {
    return UUID.nameUUIDFromBytes(String.join("\u001f", parts).getBytes(UTF_8)).toString();
  }
}
