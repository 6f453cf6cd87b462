package org.dm1bridge.core.spi.text;

import java.time.ZoneId;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.dm1bridge.core.BridgeException;

/** Names in messages: the nearest to a mistyped one, a choice among some, and short lists. */
public final class Names {
  private static final int LONGEST_COMPARED = 200;
  private static final int MOST_TYPOS = 2;

  private Names() {}

  /**
   * A sentence that suggests the name the fewest edits away, with a space before it, or nothing.
   */
  public static String didYouMean(String typed, Collection<String> known) {
    String lower = StringUtils.left(typed, LONGEST_COMPARED).toLowerCase(Locale.ROOT);
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    return known.stream()
        .sorted()
        .min(Comparator.comparing(name -> edits.apply(lower, name.toLowerCase(Locale.ROOT))))
        .map(nearest -> " Did you mean \"" + nearest + "\"?")
        .orElse("");
  }

  /** The same for a time zone, which people often give by its city alone. */
  public static String didYouMeanZone(String typed) {
    String words = " " + typed.toLowerCase(Locale.ROOT).replace('_', ' ').replace('/', ' ') + " ";
    List<String> zones = List.copyOf(ZoneId.getAvailableZoneIds());
    List<String> named =
        zones.stream()
            .filter(
                zone ->
                    words.contains(
                        " "
                            + StringUtils.substringAfterLast(zone, "/")
                                .toLowerCase(Locale.ROOT)
                                .replace('_', ' ')
                            + " "))
            .toList();
    return didYouMean(typed, named.isEmpty() ? zones : named);
  }

  /**
   * The option with the typed name, in any case.
   *
   * @throws BridgeException that lists the options, if none has it
   */
  public static <T> T choose(
      String what, String typed, List<T> options, Function<T, String> nameOf) {
    for (T option : options) {
      if (nameOf.apply(option).equalsIgnoreCase(typed.strip())) {
        return option;
      }
    }
    List<String> names = options.stream().map(nameOf).toList();
    // A far-fetched hint could send someone from "research" to the purpose "core".
    String hint = isTypo(typed, names) ? didYouMean(typed, names) : "";
    String advice = "Use one of: " + String.join(", ", names) + "." + hint;
    throw new BridgeException("usage", "\"" + typed + "\" is not a known " + what + ". " + advice);
  }

  /** The first few names, and how many more there are. */
  public static String someOf(List<String> names, int most) {
    return String.join(", ", names.subList(0, Math.min(most, names.size())))
        + (names.size() > most ? " and " + (names.size() - most) + " more" : "");
  }

  private static boolean isTypo(String typed, List<String> names) {
    LevenshteinDistance edits = new LevenshteinDistance(MOST_TYPOS);
    return names.stream().anyMatch(name -> edits.apply(typed.toLowerCase(Locale.ROOT), name) >= 0);
  }
}
