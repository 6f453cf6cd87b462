package org.dm1bridge.cdisc.internal.crf;

import java.util.List;
import org.dm1bridge.cdisc.internal.crf.PdfCanvas.Style;

/** The measures, in points on a Letter page, and the styles of acrf.pdf. */
final class PageDesign {
  static final float LEFT = 54;
  static final float ANSWERS = 240;

  /** The right edge of the blank form. Annotations have the margin beyond it to themselves. */
  static final float FORM_RIGHT = 382;

  static final float NOTES = 390;
  static final float RIGHT = 582;
  static final float TOP = 756;
  static final float BOTTOM = 50;

  /** The space between an annotation's border and its text, and between two annotations. */
  static final float PADDING = 2.5f;

  static final int BLACK = 0x000000;
  static final int GREY = 0x555555;
  static final int RULE = 0xcccccc;
  static final int SHADE = 0xe6e6e6;

  static final Style TITLE = new Style(14, BLACK, true);
  static final Style HEADING = new Style(10, BLACK, true);
  static final Style TEXT = new Style(9, BLACK, false);
  static final Style SMALL = new Style(7.5f, GREY, false);
  static final Style LINK = new Style(9, 0x0000c0, false);
  static final Style DOMAIN = new Style(10, BLACK, true);

  /**
   * The backgrounds of a page's domains, in the order in which they appear on it. The first four
   * are the sequence of CDISC's Metadata Submission Guidelines 2.0.
   */
  static final List<Integer> DOMAIN_COLOURS =
      List.of(
          0xbfffff, 0xffff96, 0x96ff96, 0xffbe9b, 0xdcc8ff, 0xffc8e6, 0xb4d2ff, 0xe1d7af, 0xb9e1cd,
          0xffdc78, 0xd7eb9b, 0xf0b4b4);

  static final int NO_DOMAIN_COLOUR = 0xf2f2f2;

  private PageDesign() {}

  /** The height of an annotation's box. */
  static float boxHeight(Style style, int lines) {
    return lines * style.lineHeight() + PADDING;
  }
}
