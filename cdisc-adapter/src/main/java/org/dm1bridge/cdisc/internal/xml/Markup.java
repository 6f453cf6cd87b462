package org.dm1bridge.cdisc.internal.xml;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/**
 * Writes XML or HTML with an element on each line. Attributes come as names and values in turn, and
 * one whose value is empty is left out. All text is escaped.
 */
public final class Markup {
  private final Appendable out;
  private final boolean html;
  private final Deque<String> open = new ArrayDeque<>();

  private Markup(Appendable out, boolean html) {
    this.out = out;
    this.html = html;
  }

  /** Starts an XML document. */
  public static Markup xml(Appendable out) throws IOException {
    out.append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    return new Markup(out, false);
  }

  /** Starts a page that needs no other file, up to its open body, with a style sheet of ours. */
  public static Markup page(Appendable out, String title, String styleSheet) throws IOException {
    out.append(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    Markup page = new Markup(out, true).leaf("title", title);
    try (InputStream css = Objects.requireNonNull(Markup.class.getResourceAsStream(styleSheet))) {
      out.append("<style>\n")
          .append(new String(css.readAllBytes(), StandardCharsets.UTF_8))
          .append("</style>\n");
    }
    page.open.push("html");
    return page.open("body");
  }

  public Markup open(String element, String... attributes) throws IOException {
    start(element, attributes);
    out.append(">\n");
    open.push(element);
    return this;
  }

  public Markup close() throws IOException {
    String element = open.pop();
    indent();
    out.append("</").append(element).append(">\n");
    return this;
  }

  /** Closes every open element. */
  public void finish() throws IOException {
    while (!open.isEmpty()) {
      close();
    }
  }

  /** An element without content. */
  public Markup empty(String element, String... attributes) throws IOException {
    start(element, attributes);
    out.append("/>\n");
    return this;
  }

  /** An element that holds only text. */
  public Markup leaf(String element, String text, String... attributes) throws IOException {
    start(element, attributes);
    out.append('>');
    escape(text);
    out.append("</").append(element).append(">\n");
    return this;
  }

  /** An ODM element, such as Description, that holds an English text. */
  public Markup translated(String element, String text) throws IOException {
    return open(element).leaf("TranslatedText", text, "xml:lang", "en").close();
  }

  private void start(String element, String... attributes) throws IOException {
    indent();
    out.append('<').append(element);
    for (int i = 0; i < attributes.length; i += 2) {
      if (!attributes[i + 1].isEmpty()) {
        out.append(' ').append(attributes[i]).append("=\"");
        escape(attributes[i + 1]);
        out.append('"');
      }
    }
  }

  private void indent() throws IOException {
    if (!html) {
      out.append(" ".repeat(open.size()));
    }
  }

  private void escape(String text) throws IOException {
    int from = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      String escaped =
          switch (c) {
            case '<' -> "&lt;";
            case '>' -> "&gt;";
            case '&' -> "&amp;";
            case '"' -> "&quot;";
            case '\n', '\r', '\t' -> "&#" + (int) c + ";";
            default -> c < ' ' || c >= 0xFFFE ? " " : null;
          };
      if (escaped != null) {
        out.append(text, from, i).append(escaped);
        from = i + 1;
      }
    }
    out.append(from == 0 ? text : text.substring(from));
  }
}
