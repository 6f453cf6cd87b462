package org.dm1bridge.cdisc.internal.draft;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.jspecify.annotations.Nullable;

/**
 * What a field's headings and name say about it.
 *
 * @param cues such as MH under "Medical history", or relative on a caregiver's form
 * @param section the cues that come from its own section
 * @param title its form's name
 */
record Setting(Set<String> cues, Set<String> section, Reading title, Reading heading) {
  private static final Set<String> DOMAINS =
      Set.of("AE", "MH", "CM", "PR", "SU", "HO", "DS", "CE", "LB", "VS", "EG", "RE", "CV");

  /** What a section says in place of its form. The other cues of both add up. */
  private static final Set<String> THEMES = Set.of("findings", "instrument", "eligibility");

  private static final Set<String> LASTING = Set.of("relative", "child", "specimen");

  /** A longer heading is an instruction, whose words say little. */
  private static final int LONGEST_HEADING = 10;

  static Setting of(Reading form, Reading heading) {
    Set<String> section = cuesOf(heading);
    Set<String> cues = cuesOf(form);
    // An event's form keeps its theme under headings such as "Outcome" and "Hospitalisation".
    if (!LASTING.containsAll(section)) {
      cues.removeIf(cue -> !LASTING.contains(cue) && !cue.equals("AE"));
    }
    cues.addAll(section);
    return new Setting(cues, section, form, heading);
  }

  private static Set<String> cuesOf(Reading heading) {
    Set<String> cues = new HashSet<>();
    List<Phrase> phrases = heading.without(phrase -> phrase.is("filler")).main().phrases();
    for (Phrase phrase : phrases) {
      for (Meaning meaning : phrase.meanings()) {
        String cue = meaning.isCue() ? meaning.name() : meaning.domain();
        boolean known = DOMAINS.contains(cue) || THEMES.contains(cue) || LASTING.contains(cue);
        // One disease or drug in a heading does not make it a list of them.
        boolean general = meaning.isCue() || (!meaning.ambiguous() && cue.equals("SU"));
        if (known && general && (phrases.size() <= LONGEST_HEADING || cue.equals("MH"))) {
          cues.add(cue);
        }
      }
    }
    if (heading.has("and")
        && cues.contains("relative")
        && phrases.size() > 2
        && !isAllKin(phrases)) {
      // Under "Family and social history" a habit is the subject's, and a disease may not be.
      cues.removeAll(Set.of("relative", "MH"));
      cues.add("findings");
    } else if (!heading.has("and") && Stream.of("CM", "PR", "SU").anyMatch(cues::contains)) {
      cues.remove("MH");
    }
    return cues;
  }

  private static boolean isAllKin(List<Phrase> phrases) {
    return phrases.stream().filter(phrase -> phrase.is("relative")).count() > 1;
  }

  /** This setting, with the domain that a field's name starts with or that CDASH gives it. */
  Setting with(Reading name, String cdashDomain) {
    Set<String> more = new HashSet<>(cues);
    if (name.phrases().size() > 1) {
      DOMAINS.stream().filter(name.phrases().get(0)::is).forEach(more::add);
    }
    if (name.has("MH")) {
      more.add("MH");
    }
    more.add(cdashDomain);
    return new Setting(more, section, title, heading);
  }

  /** The one test or term that its section is headed with, or null. */
  @Nullable Topic topic() {
    List<Meaning> named = heading.topics().stream().filter(one -> !one.ambiguous()).toList();
    boolean plain = heading.main().phrases().size() <= 2 && !heading.has("and");
    return plain && named.size() == 1 ? Topic.of(named.get(0)) : null;
  }

  boolean has(String cue) {
    return cues.contains(cue);
  }

  /** Whether a disease here is a symptom, a complication or an instrument's item. */
  boolean excludesHistory() {
    return has("AE") || (!has("MH") && (has("findings") || has("instrument")));
  }
}
