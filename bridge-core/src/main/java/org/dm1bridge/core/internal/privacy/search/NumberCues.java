package org.dm1bridge.core.internal.privacy.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.TextFolding;

/** The words around a number that tell what it is, from {@code fhir/number-cues.csv}. */
final class NumberCues {
  enum Role {
    /** It names a person's number, as "phone" does. */
    LABEL,
    /** It speaks of reaching someone. */
    CALL,
    /** It names a code or a result. */
    CODE,
    /** It follows a result. */
    UNIT,
    NONE
  }

  private static final int REACH = 48;
  private static final int LABEL_WORDS = 3;
  private static final int UNSPACED_REACH = 10;

  private final Map<String, Role> roles = new HashMap<>();
  private final List<String> unspaced = new ArrayList<>();
  private final List<String> units = new ArrayList<>();

  NumberCues(MappingFiles files) {
    for (TableRow row : files.rows("fhir/number-cues.csv")) {
      Role role =
          switch (row.get("role").toLowerCase(Locale.ROOT)) {
            case "label" -> Role.LABEL;
            case "call" -> Role.CALL;
            case "code" -> Role.CODE;
            case "unit" -> Role.UNIT;
            default -> throw row.mistake("role", "Write label, call, code or unit.");
          };
      for (String word : StringUtils.split(TextFolding.fold(row.get("words")))) {
        if (role == Role.UNIT) {
          units.add(word);
        } else if (roles.putIfAbsent(word, role) == null
            && TextFolding.isUnspaced(word.charAt(0))) {
          unspaced.add(word);
        }
      }
    }
  }

  /** The role of the nearest cue before a number, with no other number between the two. */
  Role before(String text, int at) {
    int from = at;
    while (from > Math.max(0, at - REACH) && !TextFolding.isDigit(text.charAt(from - 1))) {
      from--;
    }
    String lead = TextFolding.fold(text.substring(from, at));
    String near = StringUtils.right(lead, UNSPACED_REACH);
    for (String word : unspaced) {
      if (near.contains(word)) {
        return roles.getOrDefault(word, Role.NONE);
      }
    }
    int end = lead.length();
    for (int passed = 0; end > 0; passed++) {
      while (end > 0 && !TextFolding.isWordLetter(lead.charAt(end - 1))) {
        end--;
      }
      int start = end;
      while (start > 0 && TextFolding.isWordLetter(lead.charAt(start - 1))) {
        start--;
      }
      Role role = roles.getOrDefault(lead.substring(start, end), Role.NONE);
      if (role == Role.CODE) {
        return passed < 2 ? role : Role.NONE;
      } else if (role != Role.NONE) {
        return passed < LABEL_WORDS ? role : Role.CALL;
      }
      end = start;
    }
    return Role.NONE;
  }

  /** Whether a unit of measure follows the number that ends here. */
  boolean hasUnit(String text, int end) {
    String rest = TextFolding.fold(StringUtils.mid(text, end, 12)).stripLeading();
    for (String unit : units) {
      if (rest.startsWith(unit)
          && (rest.length() == unit.length()
              || !(Character.isLetter(rest.charAt(unit.length()))
                  || rest.charAt(unit.length()) == '\''))) {
        return true;
      }
    }
    return false;
  }
}
