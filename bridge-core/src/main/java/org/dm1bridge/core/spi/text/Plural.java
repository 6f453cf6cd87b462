package org.dm1bridge.core.spi.text;

/** Makes a noun agree with its number. */
public final class Plural {
  private Plural() {}

  /** As in "1 subject" and "2 subjects", for a noun whose plural ends in s. */
  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
