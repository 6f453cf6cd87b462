package org.dm1bridge.cdisc.internal.crf;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * Liberation Sans, which PDFBox brings and which has Arial's measures. The document embeds the
 * glyphs that it uses, and the machine's own fonts are never looked at.
 */
final class PdfFont {
  private static final String FILE = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  /** A glyph's code in a content stream, and its width at size 1. */
  private record Glyph(String code, float width) {}

  private final TrueTypeFont file;
  private final CmapLookup glyphIds;
  private final PDType0Font font;
  private final Map<Character, Glyph> glyphs = new HashMap<>();

  PdfFont(PDDocument document) throws IOException {
    try (InputStream in = Objects.requireNonNull(PDDocument.class.getResourceAsStream(FILE))) {
      file = new TTFParser().parse(new RandomAccessReadBuffer(in.readAllBytes()));
    }
    file.setEnableGsub(false);
    glyphIds = file.getUnicodeCmapLookup();
    font = PDType0Font.load(document, file, true);
  }

  COSDictionary dictionary() {
    return font.getCOSObject();
  }

  /** Embeds the glyphs. Nothing may be measured or drawn afterwards. */
  void embed() throws IOException {
    font.subset();
    file.close();
  }

  /** The text on one line, with other scripts than the font's spelt in Latin letters. */
  String drawable(String text) {
    if (Ascii.isPlain(text)) {
      return text;
    }
    StringBuilder drawn = new StringBuilder();
    StringBuilder foreign = new StringBuilder();
    for (int point : Normalizer.normalize(text, Normalizer.Form.NFC).codePoints().toArray()) {
      boolean space = Character.isISOControl(point) || Character.isSpaceChar(point);
      int type = Character.getType(point);
      if (space || has(point)) {
        drawn.append(Ascii.of(foreign.toString())).appendCodePoint(space ? ' ' : point);
        foreign.setLength(0);
      } else if (Character.isLetterOrDigit(point) || (isMark(type) && !foreign.isEmpty())) {
        foreign.appendCodePoint(point);
      } else if (type != Character.FORMAT && !isMark(type)) {
        drawn.append(Ascii.of(foreign.toString())).append(symbol(point));
        foreign.setLength(0);
      }
    }
    return drawn.append(Ascii.of(foreign.toString())).toString();
  }

  private static boolean isMark(int type) {
    return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
  }

  private String symbol(int point) {
    String plainer = Normalizer.normalize(Character.toString(point), Normalizer.Form.NFKC);
    return plainer.codePoints().allMatch(this::has)
        ? plainer
        : String.format(Locale.ROOT, "U+%04X", point);
  }

  /** The font has Hebrew too, but lines are drawn from left to right. */
  private boolean has(int point) {
    return Character.isBmpCodePoint(point)
        && Character.getType(point) != Character.FORMAT
        && Character.getDirectionality(point) != Character.DIRECTIONALITY_RIGHT_TO_LEFT
        && glyphIds.getGlyphId(point) > 0;
  }

  /** The width of a {@linkplain #drawable drawable} text. */
  float width(String text, float size) {
    float width = 0;
    for (int i = 0; i < text.length(); i++) {
      width += glyph(text.charAt(i)).width();
    }
    return width * size;
  }

  /** A {@linkplain #drawable drawable} text as a string of a content stream. */
  String encode(String text) {
    StringBuilder codes = new StringBuilder("<");
    for (int i = 0; i < text.length(); i++) {
      codes.append(glyph(text.charAt(i)).code());
    }
    return codes.append('>').toString();
  }

  private Glyph glyph(char character) {
    return glyphs.computeIfAbsent(character, this::load);
  }

  private Glyph load(char character) {
    int id = glyphIds.getGlyphId(character);
    font.addToSubset(character);
    try {
      float width = file.getAdvanceWidth(id) / (float) file.getUnitsPerEm();
      return new Glyph(HexFormat.of().toHexDigits((short) id), width);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Any text as drawable lines. It breaks at a space, else after punctuation, else anywhere. */
  List<String> wrap(String text, float size, float width) {
    List<String> lines = new ArrayList<>();
    for (String paragraph : StringUtils.split(text, "\r\n")) {
      String rest = StringUtils.normalizeSpace(drawable(paragraph));
      for (int start = 0; start < rest.length(); ) {
        int end = lineEnd(rest, start, width / size);
        lines.add(rest.substring(start, end));
        start = rest.startsWith(" ", end) ? end + 1 : end;
      }
    }
    return lines;
  }

  private int lineEnd(String text, int start, float room) {
    int space = 0;
    int mark = 0;
    float used = 0;
    for (int i = start; i < text.length(); i++) {
      char next = text.charAt(i);
      used += glyph(next).width();
      space = next == ' ' ? i : space;
      if (used > room && i > start) {
        return space > start ? space : mark > start ? mark : i;
      }
      mark = "./_-,".indexOf(next) >= 0 ? i + 1 : mark;
    }
    return text.length();
  }

  /** As much of a text as fits on one line. */
  String shorten(String text, float size, float width) {
    String whole = StringUtils.normalizeSpace(drawable(text));
    return width(whole, size) <= width
        ? whole
        : whole.substring(0, lineEnd(whole, 0, width / size - 1)) + "…";
  }
}
