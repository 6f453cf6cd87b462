package org.dm1bridge.testing;

import java.util.Map;

/** What makes a conversion give the same bytes in every test. */
public final class TestEnvironment {
  /** A fixed creation time and pseudonym key. */
  public static final Map<String, String> VARIABLES =
      Map.of("SOURCE_DATE_EPOCH", "1767225600", "BRIDGE_PSEUDONYM_KEY", "a key for tests");

  private TestEnvironment() {}
}
