package org.dm1bridge.cdisc.internal.draft;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;

/** Cuts a label down to its question, without an item code, a preamble or an instruction. */
final class LabelTrimmer {
  private static final Pattern ITEM_CODE =
      Pattern.compile(
          "(\\p{L}{1,5}[-_. ]?)(\\d{1,3}(?:\\.\\d++)*+)[a-z]?[.):]?\\s++(?:[-–] )?(.++)");
  private static final Pattern SENTENCE_END = Pattern.compile("(?<=[.?!])\\s++(?=[\\p{Lu}¿])");
  private static final int FEWEST_ITEMS = 4;
  private static final int SHORTEST_SENTENCE = 4;

  /** Cues by which another sentence may change whom or what the question is about. */
  private static final Set<String> BEARING =
      Set.of(
          "relative",
          "child",
          "allergy",
          "vaccine",
          "unreal",
          "sought",
          "ago",
          "earlier",
          "before",
          "peak",
          "recent",
          "eligibility",
          "doubt",
          "AE",
          "age");

  private static final Set<String> SUBJECTS = Set.of("relative", "child", "AE", "CM", "MH", "PR");

  private final Lexicon lexicon;
  private final Set<String> codePrefixes = new HashSet<>();

  /** "Q7" is an item code if many different labels of the form have one, and "IL-6" is none. */
  LabelTrimmer(Lexicon lexicon, List<String> labels) {
    this.lexicon = lexicon;
    labels.stream()
        .map(ITEM_CODE::matcher)
        .filter(Matcher::matches)
        .collect(Collectors.groupingBy(item -> item.group(1)))
        .forEach(
            (prefix, items) -> {
              if (items.stream().map(item -> item.group(2)).distinct().count() >= FEWEST_ITEMS
                  && items.stream().map(item -> item.group(3)).distinct().count() >= FEWEST_ITEMS
                  && items.stream().noneMatch(item -> saysSomething(prefix + item.group(2)))) {
                codePrefixes.add(prefix);
              }
            });
  }

  private boolean saysSomething(String code) {
    Reading said = lexicon.read(code);
    // "Dose 2" and "Day 7" are words, and a code in capitals is one only by accident.
    boolean word = code.chars().limit(2).anyMatch(Character::isLowerCase);
    return !said.topics().isEmpty()
        || said.phrases().stream()
            .anyMatch(phrase -> word ? !phrase.meanings().isEmpty() : phrase.isAny(SUBJECTS));
  }

  String trim(String label) {
    Matcher item = ITEM_CODE.matcher(label);
    return questionOf(
        item.matches() && codePrefixes.contains(item.group(1)) ? item.group(3) : label);
  }

  private String questionOf(String label) {
    List<String> sentences = SENTENCE_END.splitAsStream(label).toList();
    List<String> asked = sentences.stream().filter(sentence -> sentence.endsWith("?")).toList();
    if (sentences.size() == 1 || asked.size() != 1) {
      return label;
    }
    String question = asked.get(0);
    boolean alone =
        !lexicon.read(question).topics().isEmpty()
            && sentences.stream().filter(other -> !other.equals(question)).allMatch(this::isIdle);
    return alone ? question : label;
  }

  private boolean isIdle(String sentence) {
    return StringUtils.split(sentence).length >= SHORTEST_SENTENCE
        && BEARING.stream().noneMatch(lexicon.read(sentence)::has);
  }
}
