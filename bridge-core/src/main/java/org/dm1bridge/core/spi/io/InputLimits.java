package org.dm1bridge.core.spi.io;

import java.util.Locale;

/** How much input is read before it is refused. Each limit is well above real use. */
public final class InputLimits {
  /** Characters in one cell. It is also the most that a FHIR string may hold. */
  public static final int CELL = 1_000_000;

  /** Characters in one row of a table. */
  public static final int ROW = 16_000_000;

  public static final int COLUMNS = 50_000;

  /** Levels of JSON or XML within each other. */
  public static final int NESTING = 100;

  private static final long ALWAYS_UNPACKED = 64L << 20;
  private static final long NEVER_UNPACKED = 32L << 30;
  private static final int RATIO = 500;

  public static final String EXPANSION =
      "it unpacks to more than 500 times its size, or to more than 32 GB. If that is right, unpack it and name what it holds.";

  private InputLimits() {}

  /** The most bytes that a compressed file of this size may unpack to. */
  public static long unpacked(long compressed) {
    return Math.min(NEVER_UNPACKED, Math.max(ALWAYS_UNPACKED, compressed * RATIO));
  }

  /** A number as messages spell it. */
  public static String spelt(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
