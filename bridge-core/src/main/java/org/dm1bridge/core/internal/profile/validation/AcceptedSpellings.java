package org.dm1bridge.core.internal.profile.validation;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator.Issue;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * The profile set spells a few of R4's codes its own way, as on-leave for onleave. Both are
 * accepted, with a warning.
 */
final class AcceptedSpellings {
  private static final List<String> ELEMENTS =
      List.of("Encounter.status", "AdverseEvent.outcome", "AdverseEvent.seriousness");
  private static final String ADVICE =
      "FHIR R4 spells this code another way, and other systems may refuse it.";
  private static final Pattern CODE =
      Pattern.compile(
          "(\"(?:status|code)\"\\s*:\\s*\"|<(?:status|code) value=\")([A-Za-z-]{1,40})\"");

  private final Map<String, Map<String, String>> byType = new HashMap<>();

  AcceptedSpellings(MappingFiles files) {
    for (TableRow row : files.rows("fhir/spellings.csv")) {
      if (ELEMENTS.contains(row.get("element"))) {
        for (String spelling : row.get("spellings").split(" ", -1)) {
          for (String type : List.of(row.get("element").split("\\.", 2)[0], "Bundle")) {
            byType
                .computeIfAbsent(type, key -> new HashMap<>())
                .put(hyphenated(spelling), row.get("code").isEmpty() ? spelling : row.get("code"));
          }
        }
      }
    }
  }

  private static String hyphenated(String code) {
    return code.replaceAll("(?<=[a-z])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
  }

  /** The text of a resource with R4's spellings. */
  String respell(String text, String type, Set<Issue> issues) {
    Map<String, String> codes = byType.get(type);
    if (codes == null) {
      return text;
    }
    return CODE.matcher(text)
        .replaceAll(
            found -> {
              String code = codes.getOrDefault(found.group(2), found.group(2));
              if (!code.equals(found.group(2))) {
                issues.add(
                    new Issue(
                        Severity.WARNING,
                        "code-spelling",
                        type,
                        ADVICE,
                        found.group(2) + " is " + code));
              }
              return Matcher.quoteReplacement(found.group(1) + code + "\"");
            });
  }
}
