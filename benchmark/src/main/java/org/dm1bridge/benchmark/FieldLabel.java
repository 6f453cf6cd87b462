package org.dm1bridge.benchmark;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;

/**
 * A row of a {@code labels.csv}: what a field means.
 *
 * @param target several with " or " between them, "-" for none, or "?" if it is not scored
 */
record FieldLabel(String field, String target, String unit) {
  /** The domains whose topics are free text, which may be worded in many ways. */
  private static final Set<String> WORDED = Set.of("MH", "CM", "PR", "SU", "HO");

  boolean isScored() {
    return !target.equals("?");
  }

  boolean hasTarget() {
    return isScored() && !target.equals("-");
  }

  /** Whether it is an SDTM variable, and not an identifier, consent or withdrawal. */
  static boolean isVariable(String target) {
    return spelt(target).contains(".");
  }

  /** Whether one of a map's targets is one of the label's. */
  boolean accepts(List<String> proposed) {
    List<String> right = accepted().stream().map(FieldLabel::withoutWording).toList();
    return proposed.stream().map(FieldLabel::withoutWording).anyMatch(right::contains);
  }

  /**
   * Whether the proposed topic has the start of a word in common with the label's, if it has one.
   */
  boolean isWordedLike(List<String> proposed) {
    List<String> right = accepted().stream().flatMap(one -> wordsOf(one).stream()).toList();
    return right.isEmpty()
        || proposed.stream().flatMap(one -> wordsOf(one).stream()).anyMatch(right::contains);
  }

  boolean hasUnit(String proposed) {
    return plain(unit).equals(plain(proposed));
  }

  private List<String> accepted() {
    return List.of(target.split(" or (?![^\\[]*\\])", -1));
  }

  private static String spelt(String target) {
    return switch (target) {
      case "visit-date" -> "SV.SVSTDTC";
      case "enrolment-date" -> "DM.RFSTDTC";
      default -> target;
    };
  }

  private static String withoutWording(String target) {
    return WORDED.contains(StringUtils.left(target, 2))
        ? target.replaceFirst("\\[.*\\]", "[]")
        : spelt(target);
  }

  private static List<String> wordsOf(String target) {
    String topic = StringUtils.substringBetween(target, "[", "]");
    return topic == null
        ? List.of()
        : Arrays.stream(topic.toLowerCase(Locale.ROOT).split("[^\\p{L}\\d]+", -1))
            .map(word -> StringUtils.left(word, 5))
            .toList();
  }

  /** Case, spaces, a degree sign and a raised digit do not make another unit. */
  private static String plain(String unit) {
    return Normalizer.normalize(unit, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[ °^]", "");
  }
}
