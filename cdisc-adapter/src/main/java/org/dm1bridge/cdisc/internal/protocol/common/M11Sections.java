package org.dm1bridge.cdisc.internal.protocol.common;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * The sections of the ICH M11 template. Its drafts numbered them differently, so a number alone
 * never identifies one.
 */
public final class M11Sections {
  /** One section of the template. The title page has no number. */
  public record Section(String code, String number, String title, String display) {}

  private static final Pattern IGNORED = Pattern.compile("\\(s\\)|s\\b|[^a-z0-9]");
  private final Map<String, Section> byCode = new HashMap<>();
  private final Map<String, List<Section>> byTitle = new HashMap<>();

  public M11Sections(MappingFiles files) {
    for (TableRow row : files.rows("protocol/m11-sections.csv")) {
      Section section =
          new Section(row.get("code"), row.get("number"), row.get("title"), row.get("display"));
      if (byCode.putIfAbsent(section.code(), section) == null) {
        byTitle.computeIfAbsent(key(section.title()), title -> new ArrayList<>()).add(section);
      }
    }
  }

  public @Nullable Section withCode(String code) {
    return byCode.get(code);
  }

  /**
   * The section with this title: the one that has the number too, or else the only one that lies
   * within the enclosing section.
   *
   * @param within the nearest enclosing section that has a code
   */
  public @Nullable Section find(String number, String title, @Nullable Section within) {
    List<Section> titled = byTitle.getOrDefault(key(title), List.of());
    String bare = bareNumber(number);
    List<Section> found = titled.stream().filter(section -> section.number().equals(bare)).toList();
    if (found.isEmpty()) {
      // A chapter's title at a lower level, such as a local "Introduction", is not that chapter.
      Predicate<String> fits =
          within == null
              ? other -> other.contains(".") || !bare.contains(".")
              : other -> other.startsWith(within.number() + ".");
      found = titled.stream().filter(section -> fits.test(section.number())).toList();
    }
    return found.size() == 1 ? found.get(0) : null;
  }

  /** A section number without its closing dot. */
  public static String bareNumber(String number) {
    return number.endsWith(".") ? number.substring(0, number.length() - 1) : number;
  }

  private static String key(String title) {
    return IGNORED.matcher(title.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
