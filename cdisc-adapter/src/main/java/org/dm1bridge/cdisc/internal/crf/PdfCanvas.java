package org.dm1bridge.cdisc.internal.crf;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * Draws on the pages of a PDF in the standard fonts. It writes the operators itself, because
 * PDFBox's font classes scan the machine's fonts and leave a cache in the user's home.
 */
final class PdfCanvas {
  static final String PLAIN = "Helvetica";
  static final String BOLD = "Helvetica-Bold";
  static final String FIXED = "Courier";

  private final PDDocument document;
  private final PDResources resources = new PDResources();
  private final StringBuilder operators = new StringBuilder();

  PdfCanvas(PDDocument document) {
    this.document = document;
    COSDictionary fonts = new COSDictionary();
    for (String name : List.of(PLAIN, BOLD, FIXED)) {
      COSDictionary font = new COSDictionary();
      font.setItem(COSName.TYPE, COSName.FONT);
      font.setItem(COSName.SUBTYPE, COSName.TYPE1);
      font.setName(COSName.BASE_FONT, name);
      font.setItem(COSName.ENCODING, COSName.WIN_ANSI_ENCODING);
      fonts.setItem(name, font);
    }
    resources.getCOSObject().setItem(COSName.FONT, fonts);
  }

  /** The number of the current page, from 1. */
  int page() {
    return document.getNumberOfPages();
  }

  void startPage() {
    endPage();
    PDPage page = new PDPage(PDRectangle.LETTER);
    page.setResources(resources);
    document.addPage(page);
  }

  void endPage() {
    if (page() == 0) {
      return;
    }
    try {
      byte[] bytes = operators.toString().getBytes(StandardCharsets.US_ASCII);
      PDStream stream =
          new PDStream(document, new ByteArrayInputStream(bytes), COSName.FLATE_DECODE);
      document.getPage(page() - 1).setContents(stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    operators.setLength(0);
  }

  void text(String font, float size, float x, float y, String text) {
    operators.append("0 g BT /").append(font);
    draw("Tf", size);
    draw("Td", x, y);
    operators
        .append('(')
        .append(Ascii.of(text).replace("\\", "\\\\").replace("(", "\\(").replace(")", "\\)"))
        .append(") Tj ET\n");
  }

  void fill(int rgb, float x, float y, float width, float height) {
    draw("rg", (rgb >> 16) / 255f, (rgb >> 8 & 0xff) / 255f, (rgb & 0xff) / 255f);
    draw("re f", x, y, width, height);
  }

  void box(float x, float y, float width, float height) {
    operators.append("0.45 G 0.6 w");
    draw("re S", x, y, width, height);
  }

  private void draw(String operator, float... operands) {
    for (float operand : operands) {
      operators.append(' ').append(Math.round(operand * 100) / 100.0);
    }
    operators.append(' ').append(operator).append('\n');
  }
}
