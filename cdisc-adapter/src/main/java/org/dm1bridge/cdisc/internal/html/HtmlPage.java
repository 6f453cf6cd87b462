package org.dm1bridge.cdisc.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.escape.Escaper;
import com.google.common.escape.Escapers;
import com.google.common.io.Resources;
import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;

/**
 * Writes a page that needs no other file. The templates and the style sheet lie beside this class.
 */
public final class HtmlPage {
  private static final Mustache.Compiler TEMPLATES =
      Mustache.compiler().emptyStringIsFalse(true).zeroIsFalse(true).withEscaper(escaper()::escape);

  private HtmlPage() {}

  /** Writes the page whose body a template makes of these values. All text is escaped. */
  public static void write(String title, String template, Map<String, ?> values, Writer out)
      throws IOException {
    String body = TEMPLATES.compile(resource(template)).execute(values);
    out.write(
        TEMPLATES
            .compile(resource("page.html.mustache"))
            .execute(Map.of("title", title, "style", resource("page.css"), "body", body)));
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(HtmlPage.class, name), UTF_8);
  }

  /** As in define.xml, a control character becomes a space, unless it is a tab or a line break. */
  private static Escaper escaper() {
    Escapers.Builder escapes =
        Escapers.builder().setSafeRange(' ', (char) 0xFFFD).setUnsafeReplacement(" ");
    Map.of(
            '<', "&lt;", '>', "&gt;", '&', "&amp;", '"', "&quot;", '\t', "&#9;", '\n', "&#10;",
            '\r', "&#13;")
        .forEach(escapes::addEscape);
    return escapes.build();
  }
}
