package org.dm1bridge.core.spi.terminology;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.text.Memoizer;
import org.jspecify.annotations.Nullable;

/** Reads a text by the words of terminology/absence.csv. Thread-safe once it is filled. */
final class AbsenceWording {
  /** What a text says. */
  enum Kind {
    /** It negates nothing. */
    PLAIN,
    /** A bare "none". */
    BARE,
    /** That something named is absent, and no more. */
    ABSENCE,
    /** It starts with an absence and makes an exception, as "NKDA (latex sensitivity)" does. */
    EXCEPTION,
    /** It starts with a negation that is no listed absence, or that says more. */
    OPENS_NEGATED,
    /** It has a negation further on. */
    HOLDS_NEGATION
  }

  private static final Splitter CLAUSES =
      Splitter.on(Pattern.compile("[;:()\\[\\]]|[,.] | [-–] ")).trimResults().omitEmptyStrings();

  /** "No-reflow" is one word, and "No. 3" a number. */
  private static final Pattern JOINT = Pattern.compile("(?<=\\p{L})(?:-(?=\\p{L})|\\. ?(?=\\d))");

  private final Set<String> bare = new HashSet<>();
  private final Set<String> asides = new HashSet<>();
  private final List<Phrase> absences = new ArrayList<>();
  private final List<Phrase> contrasts = new ArrayList<>();
  private final List<Phrase> links = new ArrayList<>();
  private final List<Phrase> negations = new ArrayList<>();
  private final List<Phrase> terms = new ArrayList<>();
  private final Memoizer<String, Kind> kinds = new Memoizer<>(this::classify);

  /** Adds a phrase, and tells whether its meaning is one that words can have. */
  boolean add(String meaning, String written) {
    Phrase phrase = Phrase.of(written);
    switch (meaning) {
      case "absent" -> {
        if (phrase.starred()) {
          absences.add(phrase);
        } else {
          bare.add(phrase.start());
        }
      }
      case "aside" -> asides.add(phrase.start());
      case "present" -> contrasts.add(phrase);
      case "more" -> links.add(phrase);
      case "negation" -> negations.add(phrase);
      case "term" -> terms.add(phrase);
      default -> {
        return false;
      }
    }
    return true;
  }

  Kind of(@Nullable String text) {
    return text == null ? Kind.PLAIN : kinds.get(text);
  }

  /** Whether a text states the absence of just what a label names. */
  boolean denies(String text, String label) {
    String words = Phrase.spaced(text);
    String named = Phrase.spaced(CLAUSES.splitToStream(label).findFirst().orElse(label));
    return absences.stream()
        .anyMatch(phrase -> phrase.isIn(words) && phrase.rest(words).equals(named));
  }

  private Kind classify(String text) {
    String whole = Phrase.spaced(text);
    List<String> clauses = wordsOfClauses(text);
    if (bare.contains(whole)) {
      return Kind.BARE;
    }
    if (clauses.isEmpty()) {
      return Kind.PLAIN;
    }
    String first = clauses.get(0);
    boolean contrasted = anyIn(contrasts, whole);
    if (!contrasted
        && isAbsence(first)
        && clauses.stream().allMatch(clause -> isAbsence(clause) || asides.contains(clause))) {
      return bare.contains(first) ? Kind.BARE : Kind.ABSENCE;
    }
    if (bare.contains(first) || anyIn(absences, first)) {
      return contrasted || text.indexOf('(') > 0 ? Kind.EXCEPTION : Kind.OPENS_NEGATED;
    }
    List<String> joined = wordsOfClauses(JOINT.matcher(text).replaceAll(""));
    for (int i = 0; i < joined.size(); i++) {
      String clause = withoutTerms(joined.get(i));
      if (i == 0 && negations.stream().anyMatch(phrase -> opens(phrase, clause))) {
        return contrasted ? Kind.EXCEPTION : Kind.OPENS_NEGATED;
      }
      if (anyIn(negations, clause) || anyIn(absences, clause)) {
        return Kind.HOLDS_NEGATION;
      }
    }
    return Kind.PLAIN;
  }

  private static boolean opens(Phrase phrase, String clause) {
    return clause.startsWith(phrase.start()) && clause.endsWith(phrase.end());
  }

  private static List<String> wordsOfClauses(String text) {
    return CLAUSES.splitToStream(text).map(Phrase::spaced).filter(one -> !one.isBlank()).toList();
  }

  private String withoutTerms(String clause) {
    String rest = clause;
    for (Phrase term : terms) {
      rest = rest.replace(term.start(), " * ");
    }
    return rest;
  }

  private boolean isAbsence(String clause) {
    return bare.contains(clause)
        || absences.stream()
            .anyMatch(phrase -> phrase.isIn(clause) && !anyIn(links, phrase.rest(clause)));
  }

  private static boolean anyIn(List<Phrase> phrases, String words) {
    return phrases.stream().anyMatch(phrase -> phrase.isIn(words));
  }
}
