package org.dm1bridge.cdisc.internal.crf;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.DeflaterOutputStream;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSStream;
import org.apache.pdfbox.pdmodel.PDDocument;

/** Collects the drawing operators of one page, or of one annotation's appearance. */
final class PdfCanvas {
  /** The font's name among a stream's resources. */
  static final String FONT = "F1";

  /** The distance of a Bézier control point that makes a quarter of a unit circle. */
  private static final float ARC = 0.5523f;

  /** How a text is drawn. Bold text is the same font with an outline. */
  record Style(float size, int colour, boolean bold) {
    float lineHeight() {
      return size * 1.22f;
    }
  }

  private final PdfFont font;
  private final StringBuilder operators = new StringBuilder();

  PdfCanvas(PdfFont font) {
    this.font = font;
  }

  /** Draws a {@linkplain PdfFont#drawable drawable} line whose upper edge is at {@code top}. */
  void text(Style style, float x, float top, String text) {
    colour("rg", style.colour());
    if (style.bold()) {
      colour("RG", style.colour());
      draw("w", style.size() / 30);
    }
    operators.append(style.bold() ? "BT 2 Tr /" : "BT 0 Tr /").append(FONT);
    draw("Tf", style.size());
    draw("Td", x, top - style.size() * 0.95f);
    operators.append(font.encode(text)).append(" Tj ET\n");
  }

  void fill(int rgb, float x, float top, float width, float height) {
    colour("rg", rgb);
    draw("re f", x, top - height, width, height);
  }

  void box(int rgb, float x, float top, float width, float height, boolean dashed) {
    colour("RG", rgb);
    operators.append(dashed ? "0.7 w [3 2] 0 d" : "0.7 w");
    draw(dashed ? "re S [] 0 d" : "re S", x, top - height, width, height);
  }

  void circle(int rgb, float left, float top, float diameter) {
    float r = diameter / 2;
    float x = left + r;
    float y = top - r;
    float k = r * ARC;
    colour("RG", rgb);
    operators.append("0.7 w");
    draw("m", x + r, y);
    draw("c", x + r, y + k, x + k, y + r, x, y + r);
    draw("c", x - k, y + r, x - r, y + k, x - r, y);
    draw("c", x - r, y - k, x - k, y - r, x, y - r);
    draw("c s", x + k, y - r, x + r, y - k, x + r, y);
  }

  /** What was drawn, as a stream of the document. */
  COSStream toStream(PDDocument document) throws IOException {
    COSStream stream = document.getDocument().createCOSStream();
    stream.setItem(COSName.FILTER, COSName.FLATE_DECODE);
    try (OutputStream out = new DeflaterOutputStream(stream.createRawOutputStream())) {
      out.write(operators.toString().getBytes(StandardCharsets.US_ASCII));
    }
    return stream;
  }

  /** The red, green and blue of a colour, each from 0 to 1. */
  static float[] parts(int rgb) {
    return new float[] {(rgb >> 16) / 255f, (rgb >> 8 & 0xff) / 255f, (rgb & 0xff) / 255f};
  }

  private void colour(String operator, int rgb) {
    draw(operator, parts(rgb));
  }

  private void draw(String operator, float... operands) {
    for (float operand : operands) {
      int thousandths = Math.round(Math.abs(operand) * 1000);
      operators.append(operand < 0 ? " -" : " ").append(thousandths / 1000);
      int fraction = thousandths % 1000;
      if (fraction > 0) {
        operators.append(fraction < 10 ? ".00" : fraction < 100 ? ".0" : ".").append(fraction);
      }
    }
    operators.append(' ').append(operator).append('\n');
  }
}
