package org.dm1bridge.cdisc.internal.vocabulary;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Words of a text that belong together.
 *
 * @param meanings none for an unknown word
 * @param aside whether it stands in brackets, or after the text's first question or sentence
 */
public record Phrase(List<Meaning> meanings, int start, int end, boolean aside) {

  public boolean is(String cue) {
    for (Meaning meaning : meanings) {
      if (meaning.isCue() && meaning.name().equals(cue)) {
        return true;
      }
    }
    return false;
  }

  public boolean isAny(Collection<String> cues) {
    for (Meaning meaning : meanings) {
      if (meaning.isCue() && cues.contains(meaning.name())) {
        return true;
      }
    }
    return false;
  }

  /** Whether it has no meaning but ambiguous ones. */
  public boolean isUnknown() {
    return meanings.stream().allMatch(Meaning::ambiguous);
  }

  /** Its first meaning as a topic of this domain. */
  public @Nullable Meaning topicIn(String domain) {
    return meanings.stream().filter(one -> one.domain().equals(domain)).findFirst().orElse(null);
  }
}
