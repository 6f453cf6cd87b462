package org.dm1bridge.app.service.setup.map;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What speaks against saving a change.
 *
 * @param mistakes what the engine would refuse
 * @param lifted the protections that the change would weaken, which a person must agree to
 * @param conflict what somebody else has changed meanwhile, or ""
 */
public record Verdict(List<String> mistakes, List<String> lifted, String conflict) {
  static final Verdict NONE = new Verdict(List.of(), List.of(), "");

  /**
   * Holds a changed map against the saved one. Mistakes that other rows had before do not count.
   */
  static Verdict of(MapState saved, MapState changed, Set<String> names) {
    List<String> mistakes = new ArrayList<>();
    changed
        .mistakes()
        .forEach(
            (name, messages) -> {
              if (names.contains(name)) {
                mistakes.addAll(messages);
              } else if (!saved.mistakes().containsKey(name)) {
                messages.forEach(
                    message -> mistakes.add("This would spoil " + name + ": " + message));
              }
            });
    return new Verdict(
        mistakes,
        mistakes.isEmpty() ? List.copyOf(saved.liftedBy(changed).values()) : List.of(),
        "");
  }

  static Verdict mistakes(List<String> messages) {
    return new Verdict(messages, List.of(), "");
  }

  /** All of it, in a few sentences. */
  public String summary() {
    return Stream.of(List.of(conflict), mistakes, lifted)
        .flatMap(List::stream)
        .filter(sentence -> !sentence.isEmpty())
        .limit(5)
        .collect(Collectors.joining(" "));
  }
}
