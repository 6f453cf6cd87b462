package org.dm1bridge.core.spi.terminology;

import static org.apache.commons.lang3.StringUtils.defaultIfEmpty;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** The code systems of terminology/systems.csv, and the ways in which their codes are spelt. */
public final class CodeSystems {
  /**
   * One code system.
   *
   * @param name its short name in mapping tables
   * @param spelt matches a code with any prefix or none, and captures its local part
   * @param code how FHIR writes a code, where {} stands for the local part
   * @param spelling how REDCap's ontology search writes one
   * @param capitals whether its codes are in capitals, whatever case they come in
   */
  public record Entry(
      String name,
      String url,
      String title,
      List<String> prefixes,
      Pattern spelt,
      String code,
      String spelling,
      boolean capitals) {
    /**
     * The code that any spelling of it stands for, or null if the text is no code of this system.
     */
    public @Nullable String decode(String text) {
      Matcher match = spelt.matcher(text);
      if (!match.matches()) {
        return null;
      }
      String local = match.group(1);
      // RareLink's rules for names allow neither capitals nor hyphens.
      return code.replace(
          "{}", capitals ? local.toUpperCase(Locale.ROOT).replace('_', '-') : local);
    }

    /** A FHIR code as REDCap's ontology search would store it. */
    public String encode(String fhirCode) {
      Matcher match = spelt.matcher(fhirCode);
      return match.matches() ? spelling.replace("{}", match.group(1)) : fhirCode;
    }
  }

  private final Map<String, Entry> byName = new LinkedHashMap<>();
  private final Map<String, Entry> byUrl = new HashMap<>();

  CodeSystems(List<TableRow> rows) {
    for (TableRow row : rows) {
      Entry system = parse(row);
      byName.putIfAbsent(system.name(), system);
      byUrl.putIfAbsent(comparableUrl(system.url()), system);
      words(row.get("other_urls")).forEach(url -> byUrl.putIfAbsent(comparableUrl(url), system));
    }
  }

  private static Entry parse(TableRow row) {
    List<String> prefixes = words(row.get("prefixes"));
    String prefix =
        prefixes.isEmpty()
            ? ""
            : prefixes.stream()
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?:(?:", ")[:_]){0,2}"));
    try {
      Pattern spelt =
          Pattern.compile(
              prefix + "(" + defaultIfEmpty(row.get("pattern"), "\\S+") + ")",
              Pattern.CASE_INSENSITIVE);
      String code = defaultIfEmpty(row.get("code"), "{}");
      return new Entry(
          row.get("name"),
          row.get("url"),
          defaultIfEmpty(row.get("title"), row.get("name")),
          prefixes,
          spelt,
          code,
          defaultIfEmpty(row.get("spelling"), code),
          !row.get("capitals").isEmpty());
    } catch (PatternSyntaxException e) {
      throw row.mistake("pattern", e.getDescription() + ".");
    }
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split("\\s+", -1));
  }

  private static String comparableUrl(String url) {
    String lower = url.strip().toLowerCase(Locale.ROOT);
    int scheme = lower.indexOf("://");
    int start = scheme < 0 ? 0 : lower.startsWith("www.", scheme + 3) ? scheme + 7 : scheme + 3;
    return lower.substring(
        start, Math.max(start, lower.endsWith("/") ? lower.length() - 1 : lower.length()));
  }

  public Collection<Entry> all() {
    return byName.values();
  }

  public Set<String> names() {
    return byName.keySet();
  }

  public @Nullable Entry named(String name) {
    return byName.get(name);
  }

  /** The system that goes by this URL, also with another scheme or under one of its other URLs. */
  public @Nullable Entry withUrl(@Nullable String url) {
    return url == null ? null : byUrl.get(comparableUrl(url));
  }

  /** The URL that a table means by a short name or a URL, or null if the name is unknown. */
  public @Nullable String url(String nameOrUrl) {
    Entry system = byName.get(nameOrUrl);
    return system != null ? system.url() : nameOrUrl.contains(":") ? nameOrUrl : null;
  }

  /**
   * The URL of the system that a table's cell names.
   *
   * @throws BridgeException that names the place and the nearest known system
   */
  public String urlIn(TableRow row, String header) {
    String url = url(row.get(header));
    if (url == null) {
      throw row.mistake(header, unknown(row.get(header)));
    }
    return url;
  }

  /** The message for a name that no system has. */
  public String unknown(String name) {
    return "\"" + name + "\" is not a known code system." + Names.didYouMean(name, names());
  }

  /**
   * The code that a text with a system's prefix stands for, such as {@code loinc_la6706-1}, or
   * null.
   */
  public @Nullable Coding decode(String text) {
    for (Entry system : byName.values()) {
      for (String prefix : system.prefixes()) {
        boolean prefixed =
            text.length() > prefix.length()
                && text.regionMatches(true, 0, prefix, 0, prefix.length())
                && ":_".indexOf(text.charAt(prefix.length())) >= 0;
        String code = prefixed ? system.decode(text) : null;
        if (code != null) {
          return new Coding(system.url(), code, null);
        }
      }
    }
    return null;
  }
}
