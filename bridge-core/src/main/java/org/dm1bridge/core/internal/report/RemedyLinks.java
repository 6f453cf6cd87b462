package org.dm1bridge.core.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.html.HtmlEscapers;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.finding.RemedyPage;
import org.jspecify.annotations.Nullable;

/**
 * The marks in a page that say where something is mended. A saved page shows the text within a
 * mark, which names a key or a flag. A site that has the page puts a link in the mark's place.
 */
public final class RemedyLinks {
  /** Users' text cannot look like this, since the page escapes it. */
  private static final Pattern MARK =
      Pattern.compile(
          "<span class=\"mend\" data-page=\"([a-z]++)\" data-at=\"([^\"<>]*+)\"( data-brief)?>[^<>]*+</span>");

  private RemedyLinks() {}

  /** The HTML of a mark. A brief one stands in a table's row, and becomes a link of one word. */
  static String mark(@Nullable RemedyPage page, String anchor, String text, boolean brief) {
    return page == null && text.isEmpty()
        ? ""
        : "<span class=\"mend\" data-page=\"%s\" data-at=\"%s\"%s>%s</span>"
            .formatted(
                page == null ? "" : page.code(),
                URLEncoder.encode(anchor, UTF_8),
                brief ? " data-brief" : "",
                escaped(text));
  }

  /** The body with a link in the place of each mark for which there is an address. */
  public static String link(
      String body, BiFunction<RemedyPage, String, @Nullable String> addresses) {
    return MARK.matcher(body).replaceAll(mark -> Matcher.quoteReplacement(link(mark, addresses)));
  }

  private static String link(
      MatchResult mark, BiFunction<RemedyPage, String, @Nullable String> addresses) {
    RemedyPage page =
        Arrays.stream(RemedyPage.values())
            .filter(known -> known.code().equals(mark.group(1)))
            .findFirst()
            .orElse(null);
    String address =
        page == null ? null : addresses.apply(page, URLDecoder.decode(mark.group(2), UTF_8));
    return page == null || address == null
        ? mark.group()
        : "<a class=\"mend\" href=\"%s\">%s</a>"
            .formatted(escaped(address), mark.group(3) != null ? page.title() : page.invitation());
  }

  private static String escaped(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }
}
