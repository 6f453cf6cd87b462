package org.dm1bridge.core.internal.consentfield;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dm1bridge.core.internal.words.EnumCells;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** The words of terminology/consent-words.csv, by meaning. Thread-safe. */
public final class ConsentWords {
  /** The values of the table's meaning column, whose notes explain them. */
  enum Meaning {
    CONSENT,
    AGREE,
    ALLOW,
    WITHDRAWAL,
    REFUSAL,
    OPT_OUT,
    OBJECTS,
    OBJECTION,
    NO_OBJECTION,
    TAKING_PART,
    STUDY,
    DATA,
    USE,
    ONWARD,
    ERASURE,
    SIDE_TOPIC,
    MATERIAL,
    CONTACT,
    DETAIL,
    MANNER,
    CLINICAL,
    COMPLETION,
    RIGHT,
    OBJECT,
    IN,
    AND,
    ASIDE,
    NOT,
    YES,
    NO,
    UNCLEAR,
    NOT_APPLICABLE,
    FILLER
  }

  /** A word of the first meaning has the second too. */
  private static final Map<Meaning, Meaning> KINDS =
      Map.ofEntries(
          Map.entry(Meaning.ALLOW, Meaning.AGREE),
          Map.entry(Meaning.OBJECTS, Meaning.REFUSAL),
          Map.entry(Meaning.DATA, Meaning.STUDY),
          Map.entry(Meaning.MATERIAL, Meaning.SIDE_TOPIC));

  private static final Pattern ACCENT = Pattern.compile("[\\u0300-\\u036f]");
  private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{M}\\p{N}*]+");

  /** Only these join into a word, so that words of scripts without spaces are found anywhere. */
  private static final String LETTER = "[\\p{IsLatin}\\p{IsCyrillic}\\p{IsGreek}]";

  private final Map<Meaning, Pattern> patterns = new EnumMap<>(Meaning.class);

  public ConsentWords(MappingFiles files) {
    Map<Meaning, List<String>> words = new EnumMap<>(Meaning.class);
    for (TableRow row : files.rows("terminology/consent-words.csv")) {
      Meaning meaning =
          EnumCells.exactly(row, "meaning", Meaning.values(), "This is not a known meaning.");
      Arrays.stream(row.get("words").split("\\|", -1))
          .map(ConsentWords::fold)
          .filter(word -> !word.replace("*", "").isBlank())
          .forEach(words.computeIfAbsent(meaning, unused -> new ArrayList<>())::add);
    }
    KINDS.forEach(
        (kind, wider) ->
            words
                .computeIfAbsent(wider, meaning -> new ArrayList<>())
                .addAll(words.getOrDefault(kind, List.of())));
    words.forEach((meaning, list) -> patterns.put(meaning, compile(list)));
  }

  private static Pattern compile(List<String> words) {
    String joined = "(?:(?<!" + LETTER + ")|(?!" + LETTER + "))";
    List<String> longestFirst =
        words.stream()
            .sorted((a, b) -> b.length() - a.length())
            .map(word -> word.replace("*", LETTER + "{0,30}"))
            .toList();
    return Pattern.compile(joined + "(?:" + String.join("|", longestFirst) + ")" + joined);
  }

  /** A text as lower-case words without accents, with one space between them. */
  static String fold(String text) {
    String apart = Normalizer.normalize(text, Normalizer.Form.NFKD);
    String plain = CAMEL_HUMP.matcher(ACCENT.matcher(apart).replaceAll("")).replaceAll(" ");
    return BETWEEN_WORDS.matcher(plain.toLowerCase(Locale.ROOT)).replaceAll(" ").strip();
  }

  /** Whether a folded text has a word of one of these meanings. */
  boolean has(String text, Meaning... meanings) {
    return Arrays.stream(meanings).anyMatch(meaning -> pattern(meaning).matcher(text).find());
  }

  boolean startsWith(String text, Meaning meaning) {
    return pattern(meaning).matcher(text).lookingAt();
  }

  boolean is(String text, Meaning meaning) {
    return pattern(meaning).matcher(text).matches();
  }

  /** What is left of a text without its words for "does not object", or null if it has none. */
  @Nullable String besideNoObjection(String text) {
    if (has(text, Meaning.NO_OBJECTION)) {
      return without(text, Meaning.NO_OBJECTION);
    }
    // German puts its "not" last: "widerspricht der Nutzung nicht".
    String end = after(text, Meaning.OBJECTS);
    return is(end.substring(end.lastIndexOf(' ') + 1), Meaning.NOT)
            && has(without(end, Meaning.FILLER), Meaning.NOT)
        ? without(text, Meaning.OBJECTS, Meaning.NOT)
        : null;
  }

  /** The text up to the first word of this meaning, or all of it. */
  String before(String text, Meaning meaning) {
    return pattern(meaning).split(text, 2)[0].strip();
  }

  /** The text after the first word of this meaning, or "". */
  String after(String text, Meaning meaning) {
    String[] parts = pattern(meaning).split(text, 2);
    return parts.length < 2 ? "" : parts[1].strip();
  }

  /** The parts of the text between its words of this meaning. */
  List<String> split(String text, Meaning meaning) {
    return pattern(meaning).splitAsStream(text).toList();
  }

  /** The text without its words of these meanings. */
  String without(String text, Meaning... meanings) {
    String rest = text;
    for (Meaning meaning : meanings) {
      rest = pattern(meaning).matcher(rest).replaceAll(" ");
    }
    return rest.strip();
  }

  private Pattern pattern(Meaning meaning) {
    return Objects.requireNonNull(patterns.get(meaning), meaning.name());
  }
}
