package org.dm1bridge.core.internal.fhir.normalise;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;

/** Tells from the unit tables whether two spellings name different units. Thread-safe. */
final class UnitSynonyms {
  private static final Pattern REMARK_OR_SPACE = Pattern.compile("\\{[^{}]*}|\\s");

  private final Map<String, String> meanings = new HashMap<>();
  private final Memoizer<String, String> bySpelling =
      new Memoizer<>(spelling -> meanings.getOrDefault(plain(spelling), ""));

  UnitSynonyms(MappingFiles files) {
    for (TableRow row : files.rows("cdisc/lookup/units.csv")) {
      String code = row.get("ucum");
      add(code, code);
      add(row.get("unit"), code);
      Stream.of(row.get("also").split(" ", -1)).forEach(spelling -> add(spelling, code));
    }
    for (TableRow row : files.rows("terminology/codes/common-units.csv")) {
      add(row.get("value"), row.get("code"));
    }
    for (TableRow row : files.rows("terminology/codes/uo-units.csv")) {
      add(row.get("code"), row.get("code"));
    }
  }

  private void add(String spelling, String code) {
    if (!plain(spelling).isEmpty()) {
      meanings.putIfAbsent(plain(spelling), meanings.getOrDefault(plain(code), plain(code)));
    }
  }

  /** Whether both are known, and are not one unit. */
  boolean contradict(String words, String code) {
    String said = bySpelling.get(words);
    String coded = bySpelling.get(code);
    return !said.isEmpty() && !coded.isEmpty() && !said.equals(coded);
  }

  /**
   * Laboratories write a ratio in any case, and U or IU for one unit. In a lone symbol case counts,
   * since mM is not mm.
   */
  private static String plain(String spelling) {
    String bare =
        REMARK_OR_SPACE.matcher(spelling).replaceAll("").replace('µ', 'u').replace('μ', 'u');
    return bare.contains("/")
        ? bare.toLowerCase(Locale.ROOT).replace("[iu]", "u").replace("iu/", "u/")
        : bare;
  }
}
