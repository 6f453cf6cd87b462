package org.dm1bridge.cdisc.internal.guide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.dm1bridge.core.spi.xml.XmlElement.element;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dm1bridge.core.spi.xml.XmlElement;
import org.dm1bridge.core.spi.xml.XmlWriter;

/**
 * A Word file of numbered headings, paragraphs and tables. Its styles and other fixed parts lie
 * beside this class. It needs so little of WordprocessingML that a library for it would cost more
 * to load than the whole package does to write.
 */
final class WordDocument {
  /** A text, followed by a marked request to the sponsor unless that is "". */
  record Text(String plain, String request) {
    static Text toFill(String request) {
      return new Text("", request);
    }
  }

  /** A table's rows are added after the table is. */
  static final class Table {
    private final XmlElement table;

    private Table(XmlElement table) {
      this.table = table;
    }

    /** Adds a row. A cell is a {@link Text}, a count or any other value. */
    Table row(Object... cells) {
      XmlElement row = element("w:tr").add(element("w:trPr").add(element("w:cantSplit")));
      for (Object cell : cells) {
        XmlElement properties = properties("TableText");
        Text text = cell instanceof Text given ? given : new Text(cell.toString(), "");
        if (cell instanceof Number count) {
          properties.add(valued("w:jc", "right"));
          text = new Text(number(count.longValue()), "");
        }
        row.add(element("w:tc").add(withText(element("w:p").add(properties), text)));
      }
      table.add(row);
      return this;
    }
  }

  private static final String NAMESPACE =
      "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
  private static final String RELATIONSHIPS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /** US Letter less two margins of an inch, in twentieths of a point. */
  private static final int TEXT_WIDTH = 9360;

  /** A zip entry must have a time, and a fixed one gives the same bytes in every run and zone. */
  private static final LocalDateTime NO_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private record Heading(int level, String number, String text, String bookmark) {}

  private final String footer;
  private final List<XmlElement> cover = new ArrayList<>();
  private final List<XmlElement> body = new ArrayList<>();
  private final List<Heading> contents = new ArrayList<>();
  private int chapter;
  private int section;

  WordDocument(String footer) {
    this.footer = footer;
  }

  static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Adds a paragraph to the first page, above the table of contents. */
  void cover(String style, Text text) {
    cover.add(withText(styled(style), text));
  }

  /** Adds a heading of level 1, 2 or 3. The first two levels are in the table of contents. */
  void heading(int level, String text) {
    XmlElement properties = properties("Heading" + level);
    XmlElement heading =
        element("w:p").add(properties.addIf(body.isEmpty(), element("w:pageBreakBefore")));
    if (level > 2) {
      body.add(heading.add(run(text)));
      return;
    }
    chapter += level == 1 ? 1 : 0;
    section = level == 1 ? 0 : section + 1;
    String id = Integer.toString(contents.size() + 1);
    contents.add(
        new Heading(level, chapter + (level == 1 ? "" : "." + section), text, "_Toc" + id));
    body.add(
        heading
            .add(element("w:bookmarkStart").with("w:id", id).with("w:name", "_Toc" + id))
            .add(run(text))
            .add(element("w:bookmarkEnd").with("w:id", id)));
  }

  void paragraph(String text) {
    // A paragraph that introduces a table stays on its page.
    XmlElement properties = properties("Normal").addIf(text.endsWith(":"), element("w:keepNext"));
    body.add(element("w:p").add(properties).add(run(text)));
  }

  void bullet(String text) {
    body.add(styled("ListBullet").add(run(text)));
  }

  /** Adds a marked paragraph that asks the sponsor for something. */
  void request(String request) {
    body.add(withText(styled("Normal"), Text.toFill(request)));
  }

  /** Adds a table whose header repeats on each page. The columns' widths are in proportion. */
  Table table(List<String> headers, int... widths) {
    int whole = IntStream.of(widths).sum();
    XmlElement grid = element("w:tblGrid");
    XmlElement header = element("w:tr").add(element("w:trPr").add(element("w:tblHeader")));
    for (int i = 0; i < widths.length; i++) {
      String width = Integer.toString(TEXT_WIDTH * widths[i] / whole);
      grid.add(element("w:gridCol").with("w:w", width));
      header.add(
          element("w:tc")
              .add(element("w:tcPr").add(element("w:tcW").with("w:w", width).with("w:type", "dxa")))
              .add(styled("TableHeading").add(run(headers.get(i)))));
    }
    XmlElement properties =
        element("w:tblPr")
            .add(valued("w:tblStyle", "GuideTable"))
            .add(element("w:tblW").with("w:w", Integer.toString(TEXT_WIDTH)).with("w:type", "dxa"))
            .add(element("w:tblLayout").with("w:type", "fixed"))
            .add(valued("w:tblLook", "0020").with("w:firstRow", "1"));
    XmlElement table = element("w:tbl").add(properties).add(grid).add(header);
    // Word joins two tables that have no paragraph between them.
    body.addAll(List.of(table, styled("TableEnd")));
    return new Table(table);
  }

  void write(OutputStream out) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out, UTF_8)) {
      copy("content-types.xml", "[Content_Types].xml", zip);
      copy("package-relationships.xml", "_rels/.rels", zip);
      copy("document-relationships.xml", "word/_rels/document.xml.rels", zip);
      for (String part : List.of("styles.xml", "numbering.xml", "settings.xml")) {
        copy(part, "word/" + part, zip);
      }
      write(document(), "word/document.xml", zip);
      write(footer(), "word/footer.xml", zip);
    }
  }

  private XmlElement document() {
    XmlElement margins = element("w:pgMar").with("w:header", "720").with("w:footer", "720");
    List.of("w:top", "w:right", "w:bottom", "w:left").forEach(side -> margins.with(side, "1440"));
    XmlElement page =
        element("w:sectPr")
            .add(element("w:footerReference").with("w:type", "default").with("r:id", "footer"))
            .add(element("w:pgSz").with("w:w", "12240").with("w:h", "15840"))
            .add(margins.with("w:gutter", "0"));
    return element("w:document")
        .with("xmlns:w", NAMESPACE)
        .with("xmlns:r", RELATIONSHIPS)
        .add(
            element("w:body")
                .addEach(cover, part -> part)
                .add(styled("TOCHeading").add(run("Contents")))
                .addEach(contents, this::contentsLine)
                .addEach(body, part -> part)
                .add(page));
  }

  /** The lines are one field, to which Word adds the page numbers when it is updated. */
  private XmlElement contentsLine(Heading heading) {
    XmlElement line = styled("TOC" + heading.level());
    if (heading.equals(contents.get(0))) {
      line.add(fieldMark("begin"))
          .add(element("w:r").add(element("w:instrText", "TOC \\o \"1-2\" \\h")))
          .add(fieldMark("separate"));
    }
    return line.add(
            element("w:hyperlink")
                .with("w:anchor", heading.bookmark())
                .add(run(heading.number()))
                .add(element("w:r").add(element("w:tab")))
                .add(run(heading.text())))
        .addIf(heading.equals(contents.get(contents.size() - 1)), fieldMark("end"));
  }

  private XmlElement footer() {
    return element("w:ftr")
        .with("xmlns:w", NAMESPACE)
        .add(
            styled("Footer")
                .add(run(footer))
                .add(element("w:r").add(element("w:tab")))
                .add(run("Page "))
                .add(element("w:fldSimple").with("w:instr", "PAGE").add(run("1")))
                .add(run(" of "))
                .add(element("w:fldSimple").with("w:instr", "NUMPAGES").add(run("1"))));
  }

  private static XmlElement fieldMark(String type) {
    return element("w:r").add(element("w:fldChar").with("w:fldCharType", type));
  }

  private static XmlElement styled(String style) {
    return element("w:p").add(properties(style));
  }

  private static XmlElement properties(String style) {
    return element("w:pPr").add(valued("w:pStyle", style));
  }

  private static XmlElement valued(String name, String value) {
    return element(name).with("w:val", value);
  }

  private static XmlElement withText(XmlElement paragraph, Text text) {
    boolean asks = !text.request().isEmpty();
    XmlElement request =
        element("w:r")
            .add(element("w:rPr").add(valued("w:rStyle", "SponsorInput")))
            .add(characters("[Sponsor: " + text.request() + "]"));
    return paragraph
        .addIf(!text.plain().isEmpty(), run(text.plain() + (asks ? " " : "")))
        .addIf(asks, request);
  }

  private static XmlElement run(String text) {
    return element("w:r").add(characters(text.replace('\n', ' ')));
  }

  private static XmlElement characters(String text) {
    return element("w:t", text).with("xml:space", "preserve");
  }

  private static void copy(String resource, String part, ZipOutputStream zip) throws IOException {
    start(part, zip);
    Resources.copy(Resources.getResource(WordDocument.class, resource), zip);
  }

  private static void write(XmlElement root, String part, ZipOutputStream zip) throws IOException {
    start(part, zip);
    Writer text = new OutputStreamWriter(zip, UTF_8);
    XmlWriter.document(text, " ").write(root).finish();
    text.flush();
  }

  private static void start(String part, ZipOutputStream zip) throws IOException {
    ZipEntry entry = new ZipEntry(part);
    entry.setTimeLocal(NO_TIME);
    zip.putNextEntry(entry);
  }
}
