package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes test codes for tests that CDISC has none for. A code depends only on the source's code, so
 * it is the same in every run. It is provisional until all subjects are seen, and until then
 * carries a long hash that tells apart two tests which want the same code.
 */
public final class SponsorTestCodes {
  /** Starts a cell whose final text is decided after all subjects. No printable text has it. */
  public static final char PROVISIONAL = '\u0001';

  private static final int LONGEST = 8;
  private static final Pattern NAME = Pattern.compile("[A-Z][A-Z0-9_]{0,7}");
  private static final Pattern LOINC = Pattern.compile("(L[A-Z])?(\\d{1,6})-\\d");
  private static final Set<String> FORBIDDEN = Set.of("OTHER", "MULTIPLE");

  private SponsorTestCodes() {}

  /**
   * The provisional code for a source's code.
   *
   * @param readable whether the source's code may stand as it is. In a domain with CDISC test codes
   *     it may not, since a local "CA" need not be calcium.
   */
  static String provisional(String system, String code, boolean loinc, boolean readable) {
    String hash = hash(system + "|" + code);
    String upper = code.toUpperCase(Locale.ROOT);
    Matcher number = LOINC.matcher(upper);
    String wanted;
    if (loinc && number.matches()) {
      wanted = Objects.requireNonNullElse(number.group(1), "L") + number.group(2);
    } else if (readable && NAME.matcher(upper).matches() && !FORBIDDEN.contains(upper)) {
      wanted = upper;
    } else {
      boolean lettered =
          readable && upper.length() > 1 && NAME.matcher(upper.substring(0, 2)).matches();
      wanted = ((lettered ? upper.substring(0, 2) : "X") + hash).substring(0, LONGEST);
    }
    return PROVISIONAL + wanted + " " + hash;
  }

  public static boolean isProvisional(String cell) {
    return !cell.isEmpty() && cell.charAt(0) == PROVISIONAL;
  }

  /** The final code to try: first the preferred one, and then another for each further attempt. */
  public static String candidate(String provisional, int attempt) {
    return attempt == 0
        ? provisional.substring(1, provisional.indexOf(' '))
        : ("X" + hash(provisional + attempt)).substring(0, LONGEST);
  }

  private static String hash(String text) {
    UUID digest = UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
    // Reversed, since only the last digits of the number are evenly distributed.
    return new StringBuilder(
            Long.toUnsignedString(digest.getLeastSignificantBits(), Character.MAX_RADIX))
        .reverse()
        .toString()
        .toUpperCase(Locale.ROOT);
  }
}
