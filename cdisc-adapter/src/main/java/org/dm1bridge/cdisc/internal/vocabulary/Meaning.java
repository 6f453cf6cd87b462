package org.dm1bridge.cdisc.internal.vocabulary;

/**
 * One thing that a phrase can mean: a topic of a domain, or a cue of {@code words.csv}.
 *
 * @param domain "" for a cue
 * @param name a test's code, a term, or the cue
 * @param ambiguous whether the phrase means this only among others of its domain, as "K" does
 */
public record Meaning(String domain, String name, boolean ambiguous) {
  public static Meaning cue(String name) {
    return new Meaning("", name, false);
  }

  public boolean isCue() {
    return domain.isEmpty();
  }
}
