package org.dm1bridge.cdisc.internal.vocabulary;

import java.util.List;
import java.util.function.Predicate;

/** A text as its phrases, in order. Numbers that belong to no phrase are left out. */
public record Reading(String text, List<Phrase> phrases) {

  public boolean has(String cue) {
    return phrases.stream().anyMatch(phrase -> phrase.is(cue));
  }

  /** Only the phrases that are not asides, unless all are. */
  public Reading main() {
    Reading main = without(Phrase::aside);
    return main.phrases.isEmpty() ? this : main;
  }

  public Reading without(Predicate<Phrase> unwanted) {
    return new Reading(text, phrases.stream().filter(unwanted.negate()).toList());
  }

  /** The topics that its phrases may name, in order. */
  public List<Meaning> topics() {
    return phrases.stream()
        .flatMap(phrase -> phrase.meanings().stream())
        .filter(meaning -> !meaning.isCue())
        .distinct()
        .toList();
  }
}
