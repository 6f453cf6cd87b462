package org.dm1bridge.core.spi.text;

import com.ibm.icu.text.Transliterator;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Spells any text in printable ASCII. */
public final class Ascii {
  private static final Pattern RAISED = Pattern.compile("[⁻⁰¹²³⁴-⁹]+");

  private Ascii() {}

  /** Whether the text is printable ASCII already. */
  public static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /**
   * The text transliterated. Line breaks become spaces, and what has no spelling becomes U+XXXX.
   */
  public static String of(String text) {
    if (isPlain(text)) {
      return text;
    }
    StringBuilder plain = new StringBuilder();
    Rules.apply(withPowers(text.replace("\r\n", " ")))
        .codePoints()
        .forEach(
            point -> {
              if (point < ' ' || Character.isSpaceChar(point)) {
                plain.append(' ');
              } else if (point <= '~') {
                plain.append((char) point);
              } else if (Character.getType(point) != Character.FORMAT) {
                plain.append(String.format(Locale.ROOT, "U+%04X", point));
              }
            });
    return plain.toString();
  }

  /** Marks raised digits as a power, so that 10⁹ does not become 109. */
  private static String withPowers(String text) {
    return RAISED
        .matcher(text)
        .replaceAll(power -> "^" + Normalizer.normalize(power.group(), Normalizer.Form.NFKC));
  }

  /** Loaded on first use, because ICU takes a second to start. */
  private static final class Rules {
    // Signs that change a measurement's meaning come first: ICU would turn the micro prefix into
    // "m".
    private static final Transliterator ICU =
        Transliterator.createFromRules(
            "ascii",
            "µ > u; [^[:Greek:]] { μ } [^[:Greek:]] > u; ≥ > '>='; ≤ > '<='; ≠ > '!='; ≈ > '~'; ° > deg; ± > '+/-';"
                + " × > x; ::Any-Latin; ::Latin-ASCII;",
            Transliterator.FORWARD);

    static synchronized String apply(String text) {
      return ICU.transliterate(text);
    }
  }
}
