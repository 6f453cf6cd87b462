package org.dm1bridge.redcap.internal.project;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** REDCap's list of choices: {@code code, label | code, label}. */
public final class ChoiceList {
  private static final Pattern SEPARATOR = Pattern.compile("\\||\\\\n|\\R");
  private static final Pattern CODE = Pattern.compile("[\\w.-]+");

  private ChoiceList() {}

  /** Each code with its label, in order. Any text gives a result. */
  public static Map<String, String> parse(String text) {
    List<String> pieces =
        SEPARATOR.splitAsStream(text).map(String::strip).filter(piece -> !piece.isEmpty()).toList();
    Map<String, String> choices = new LinkedHashMap<>();
    String labelled = null;
    for (String piece : pieces) {
      int comma = piece.indexOf(',');
      String code = comma < 0 ? piece : piece.substring(0, comma).strip();
      if (labelled != null && (comma < 0 || !CODE.matcher(code).matches())) {
        // Among coded choices, a piece without a code is the rest of a label that holds a pipe.
        choices.merge(labelled, piece, (start, rest) -> start + " | " + rest);
      } else if (!code.isEmpty()) {
        choices.putIfAbsent(code, comma < 0 ? piece : piece.substring(comma + 1).strip());
        labelled = comma < 0 ? null : code;
      }
    }
    return choices;
  }

  public static String format(Map<String, String> choices) {
    return choices.entrySet().stream()
        .map(choice -> choice.getKey() + ", " + choice.getValue())
        .collect(Collectors.joining(" | "));
  }
}
