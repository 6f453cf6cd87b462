package org.dm1bridge.cdisc.internal.protocol.common;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.finding.Finding;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Entities;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Tag;
import org.jsoup.safety.Cleaner;
import org.jsoup.safety.Safelist;

/**
 * Turns a protocol's markup, however broken, into plain text or into the XHTML that FHIR allows:
 * well-formed, and with nothing that runs or fetches.
 */
public final class Xhtml {
  /** The warning for a text that {@link #isActive}. */
  public static final Finding ACTIVE =
      Finding.warning(
          "unsafe-narrative",
          "The narrative holds a script, an embedded object or an image that is not part of the file. That was removed, and the text was kept.");

  private static final Pattern ANGLE_BRACKET =
      Pattern.compile("<(?:(/?)([A-Za-z][\\w:-]*+)([^<>]*+)>|[!?][^<>]*+>)?");
  private static final Pattern TAG_START = Pattern.compile("<[A-Za-z/!]");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"|'[^']*+'");
  private static final Pattern ENTITY =
      Pattern.compile("&(?:[a-zA-Z]{2,8}|#\\d{1,7}|#x[\\da-fA-F]{1,6});");
  private static final Pattern NOT_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");
  private static final Pattern SPACE = Pattern.compile("[\\s\\u00A0]+");
  private static final Pattern PASSIVE_STYLE =
      Pattern.compile("(?i)(?!.*position)[\\w\\s:;.,%#-]*+", Pattern.DOTALL);
  private static final Pattern IMAGE =
      Pattern.compile("(?i)data:image/(?:png|jpe?g|gif);base64,[\\w+/=\\s]*+");
  private static final Pattern ACTIVE_CONTENT =
      Pattern.compile(
          "(?i)<(?:script|iframe|object|embed|svg|form)\\b|\\son[a-z]{3,20}\\s{0,9}=\\s{0,9}[\"']|javascript:|\\ssrc=[\"'](?!data:image/(?:png|jpe?g|gif))");
  private static final Set<String> VOID_TAGS = Set.of("br", "hr", "img", "col");
  private static final Map<String, String> NUMBERING =
      Map.of("a", "lower-alpha", "A", "upper-alpha", "i", "lower-roman", "I", "upper-roman");
  private static final Safelist ALLOWED =
      new Safelist()
          .addTags(
              ("a abbr b big blockquote br caption cite code col colgroup dd dfn div dl dt em h1 h2 h3 h4 h5 h6 hr i img li ol p"
                      + " pre q samp small span strong sub sup table tbody td tfoot th thead tr tt ul var")
                  .split(" ", -1))
          .addAttributes(":all", "class", "style", "title")
          .addAttributes("td", "colspan", "rowspan")
          .addAttributes("th", "colspan", "rowspan")
          .addAttributes("img", "src", "alt")
          .addAttributes("a", "href")
          .addProtocols("a", "href", "http", "https", "mailto");

  private Xhtml() {}

  /**
   * Whether a text has entities, or anything that a browser would take for a tag. {@code Age <18 or
   * >65} has none.
   */
  public static boolean isMarkup(String text) {
    return (text.indexOf('<') >= 0 && TAG_START.matcher(text).find())
        || (text.indexOf('&') >= 0 && ENTITY.matcher(text).find());
  }

  /**
   * Whether markup would run or fetch something. This decides the warning only: {@link #clean}
   * trusts nothing.
   */
  public static boolean isActive(String markup) {
    return ACTIVE_CONTENT.matcher(markup).find();
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  /** The text without the characters that XML and FHIR forbid. */
  public static String printable(String text) {
    return NOT_XML.matcher(text).replaceAll(" ");
  }

  /** The markup as one {@code div} in the XHTML namespace. Cleaning it again changes nothing. */
  public static String clean(String markup) {
    return "<div xmlns=\"http://www.w3.org/1999/xhtml\">"
        + printable(sanitise(markup).html()).strip()
        + "</div>";
  }

  /** Whether markup shows neither text nor an image. */
  public static boolean isBlank(String markup) {
    Element body = sanitise(markup);
    return SPACE.matcher(body.text()).replaceAll("").isEmpty() && body.select("img").isEmpty();
  }

  /** The visible text, on one line. A superscript follows a caret, so that 10⁹ is not 109. */
  public static String plain(String text) {
    String shown = text;
    if (isMarkup(text)) {
      Element body = sanitise(text);
      // Struck-out words are dropped, since plain text cannot show that they do not count.
      body.select("[style~=(?i)line-through]").remove();
      body.select("sup").stream()
          .filter(Element::hasText)
          .forEach(raised -> raised.prependText("^"));
      body.select("td, th").forEach(cell -> cell.appendText(" "));
      shown = body.text();
    }
    return SPACE.matcher(printable(shown)).replaceAll(" ").strip();
  }

  private static Element sanitise(String markup) {
    Matcher brackets = ANGLE_BRACKET.matcher(printable(markup));
    String repaired = brackets.replaceAll(found -> Matcher.quoteReplacement(repairTag(found)));
    Document dirty = Jsoup.parseBodyFragment(repaired);
    dirty.select("script, style, iframe, object, embed, svg, template").remove();
    dirty.body().getAllElements().forEach(Xhtml::restyle);
    Document clean = new Cleaner(ALLOWED).clean(dirty);
    clean
        .outputSettings()
        .syntax(Document.OutputSettings.Syntax.xml)
        .escapeMode(Entities.EscapeMode.xhtml)
        .charset("UTF-8")
        .prettyPrint(false);
    Element body = clean.body();
    for (Element list : body.select("ul, ol")) {
      List.copyOf(list.childNodes()).stream()
          .filter(child -> child instanceof TextNode text ? !text.isBlank() : !child.nameIs("li"))
          .forEach(stray -> stray.wrap("<li style=\"list-style-type: none\"></li>"));
    }
    for (Element paragraph : body.select("p:has(p, div, table, ul, ol, blockquote)")) {
      paragraph.tagName("div");
    }
    while (body.childrenSize() == 1
        && body.ownText().isBlank()
        && body.child(0).nameIs("div")
        && body.child(0).attributesSize() == 0) {
      body.child(0).unwrap();
    }
    return body;
  }

  /** Escapes a bracket that opens no tag, and keeps a broken tag from swallowing later text. */
  private static String repairTag(MatchResult found) {
    if (found.group(2) == null) {
      String other = found.group();
      if (other.startsWith("<![CDATA[") && other.endsWith("]]>")) {
        return other;
      }
      return other.length() == 1 || (other.startsWith("<!--") && !other.endsWith("-->"))
          ? escape(other)
          : "";
    }
    if (!isTag(found)) {
      return "&lt;" + found.group().substring(1);
    }
    String name = found.group(2);
    String attributes = found.group(3);
    boolean closed = attributes.endsWith("/") && !VOID_TAGS.contains(name.toLowerCase(Locale.ROOT));
    String unquoted = QUOTED.matcher(attributes).replaceAll("");
    boolean broken = unquoted.indexOf('"') >= 0 || unquoted.indexOf('\'') >= 0;
    String kept = broken ? "" : attributes.substring(0, attributes.length() - (closed ? 1 : 0));
    return "<" + found.group(1) + name + kept + ">" + (closed ? "</" + name + ">" : "");
  }

  private static boolean isTag(MatchResult found) {
    String name = found.group(2);
    String attributes = found.group(3).replace("/", "");
    boolean known = Tag.isKnownTag(name.toLowerCase(Locale.ROOT));
    return attributes.contains("=\"")
        || attributes.contains("='")
        || (known && attributes.contains("="))
        || (attributes.isBlank() && (known || name.contains(":")));
  }

  /** Replaces tags and attributes that FHIR forbids with styles that look the same. */
  private static void restyle(Element element) {
    if (!PASSIVE_STYLE.matcher(element.attr("style")).matches()) {
      element.removeAttr("style");
    }
    switch (element.normalName()) {
      case "u", "ins" -> addStyle(element.tagName("span"), "text-decoration: underline");
      case "s", "del", "strike" ->
          addStyle(element.tagName("span"), "text-decoration: line-through");
      case "section", "article", "figure", "figcaption", "header", "footer", "center" ->
          element.tagName("div");
      case "ol" -> {
        if (NUMBERING.containsKey(element.attr("type"))) {
          addStyle(element, "list-style-type: " + NUMBERING.get(element.attr("type")));
        }
      }
      case "img" -> {
        if (!IMAGE.matcher(element.attr("src")).matches()) {
          element.replaceWith(new TextNode(element.attr("alt")));
        }
      }
      default -> {}
    }
  }

  private static void addStyle(Element element, String style) {
    element.attr("style", element.hasAttr("style") ? style + "; " + element.attr("style") : style);
  }
}
