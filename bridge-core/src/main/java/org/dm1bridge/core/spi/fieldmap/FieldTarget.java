package org.dm1bridge.core.spi.fieldmap;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** One thing that a field means. Its {@code toString} is its spelling in a field map. */
public sealed interface FieldTarget {
  /** Whether the gate reads a consent, or its end, from the field. */
  default boolean isConsent() {
    return this instanceof Consent || this == Role.WITHDRAWAL;
  }

  /** Whether the field's values stay behind. */
  default boolean keepsBack() {
    return this == Role.IDENTIFIER || this == Role.OMIT;
  }

  /**
   * A variable or supplemental qualifier of a row in a domain.
   *
   * @param topic the one test or term that the field is about, or ""
   */
  record Variable(String domain, String topic, String name, boolean qualifier)
      implements FieldTarget {
    private static final Pattern SPELLING =
        Pattern.compile("(?i)(SUPP)?([A-Z]{2,4}) *(?:\\[(.+)\\])? *\\. *(\\w+)");

    /** A variable without a topic, such as {@code DM.SEX}. */
    public static Variable of(String domain, String name) {
      return new Variable(domain, "", name, false);
    }

    @Override
    public String toString() {
      return (qualifier ? "SUPP" : "")
          + domain
          + (topic.isEmpty() ? "" : "[" + topic + "]")
          + "."
          + name;
    }
  }

  /** A yes/no, choice or date of consent: to the study itself if the purpose is {@code CORE}. */
  record Consent(Purpose purpose) implements FieldTarget {
    @Override
    public String toString() {
      return purpose == Purpose.CORE ? "consent" : "consent[" + purpose.code() + "]";
    }
  }

  /** A meaning that is no SDTM variable. */
  enum Role implements FieldTarget {
    IDENTIFIER,
    OMIT,
    WITHDRAWAL,
    ENROLMENT_DATE,
    VISIT_DATE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * The targets of a cell, which has {@code ;} between them.
   *
   * @throws BridgeException if one has none of the allowed shapes
   */
  static List<FieldTarget> parse(String cell) {
    List<FieldTarget> targets = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i <= cell.length(); i++) {
      char next = i < cell.length() ? cell.charAt(i) : ';';
      depth += next == '[' ? 1 : next == ']' ? -1 : 0;
      if (next == ';' && (depth <= 0 || i == cell.length())) {
        String one = cell.substring(start, i).strip();
        if (!one.isEmpty()) {
          targets.add(parseOne(one));
        }
        start = i + 1;
      }
    }
    return targets.stream().distinct().toList();
  }

  private static FieldTarget parseOne(String text) {
    Matcher variable = Variable.SPELLING.matcher(text);
    if (variable.matches()) {
      return new Variable(
          variable.group(2).toUpperCase(Locale.ROOT),
          variable.group(3) == null ? "" : variable.group(3).strip(),
          variable.group(4).toUpperCase(Locale.ROOT),
          variable.group(1) != null);
    }
    String word = text.toLowerCase(Locale.ROOT).replace('_', '-');
    if (word.startsWith("consent[") && word.endsWith("]")) {
      return new Consent(Purpose.of(word.substring("consent[".length(), word.length() - 1)));
    }
    FieldTarget plain = plain(word.replace("enrollment", "enrolment"));
    if (plain == null) {
      throw TableMistakes.of(
          ("\"%s\" is no target. Write DOMAIN.VARIABLE (DM.SEX), DOMAIN[TOPIC].VARIABLE"
                  + " (VS[WEIGHT].VSORRES), SUPPxx.QNAM, or one of: %s.")
              .formatted(text, Names.someOf(words().map(Object::toString).toList(), 10)));
    }
    return plain;
  }

  private static @Nullable FieldTarget plain(String word) {
    return words().filter(target -> target.toString().equals(word)).findFirst().orElse(null);
  }

  private static Stream<FieldTarget> words() {
    return Stream.concat(Stream.of(new Consent(Purpose.CORE)), Stream.of(Role.values()));
  }
}
