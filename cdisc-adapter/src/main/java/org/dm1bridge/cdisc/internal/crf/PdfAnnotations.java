package org.dm1bridge.cdisc.internal.crf;

import static org.dm1bridge.cdisc.internal.crf.PageDesign.BLACK;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.PADDING;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotation;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationFreeText;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationLink;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDBorderStyleDictionary;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.destination.PDPageXYZDestination;
import org.dm1bridge.cdisc.internal.crf.PdfCanvas.Style;

/** Adds PDF annotations to pages: text boxes that bring their own appearance, and links. */
final class PdfAnnotations {
  /** What a text box looks like. Equal boxes share one appearance stream. */
  record Box(List<String> lines, Style style, int colour, boolean dashed) {}

  private final PDDocument document;
  private final PdfFont font;
  private final PDResources resources;
  private final Map<Box, COSStream> appearances = new HashMap<>();

  PdfAnnotations(PDDocument document, PdfFont font, PDResources resources) {
    this.document = document;
    this.font = font;
    this.resources = resources;
  }

  /** Adds a FreeText annotation. Its subject names what it is about, for a viewer's list. */
  void text(PDPage page, Box box, float x, float top, String subject) throws IOException {
    float width = 0;
    for (String line : box.lines()) {
      width = Math.max(width, font.width(line, box.style().size()) + 2 * PADDING);
    }
    float height = PageDesign.boxHeight(box.style(), box.lines().size());
    PDAnnotationFreeText text = new PDAnnotationFreeText();
    text.setRectangle(new PDRectangle(x, top - height, width, height));
    text.setContents(String.join(" ", box.lines()));
    text.setSubject(subject);
    text.setPrinted(true);
    text.setDefaultAppearance("0 g /" + PdfCanvas.FONT + " " + box.style().size() + " Tf");
    text.setDefaultStyleString(
        "font: " + (box.style().bold() ? "bold " : "") + box.style().size() + "pt Arial");
    text.setBorderStyle(border(box.dashed()));
    text.getCOSObject().setItem(COSName.C, numbers(PdfCanvas.parts(box.colour())));
    if (!appearances.containsKey(box)) {
      appearances.put(box, appearance(box, width, height));
    }
    COSDictionary states = new COSDictionary();
    states.setDirect(true);
    states.setItem(COSName.N, appearances.get(box));
    text.getCOSObject().setItem(COSName.AP, states);
    add(page, text);
  }

  private static PDBorderStyleDictionary border(boolean dashed) {
    PDBorderStyleDictionary border = new PDBorderStyleDictionary();
    border.getCOSObject().setDirect(true);
    border.setWidth(0.7f);
    border.setStyle(
        dashed ? PDBorderStyleDictionary.STYLE_DASHED : PDBorderStyleDictionary.STYLE_SOLID);
    return border;
  }

  private COSStream appearance(Box box, float width, float height) throws IOException {
    PdfCanvas canvas = new PdfCanvas(font);
    canvas.fill(box.colour(), 0, height, width, height);
    canvas.box(BLACK, 0.4f, height - 0.4f, width - 0.8f, height - 0.8f, box.dashed());
    float top = height - PADDING / 2;
    for (String line : box.lines()) {
      canvas.text(box.style(), PADDING, top, line);
      top -= box.style().lineHeight();
    }
    COSStream stream = canvas.toStream(document);
    stream.setItem(COSName.TYPE, COSName.XOBJECT);
    stream.setItem(COSName.SUBTYPE, COSName.FORM);
    stream.setItem(COSName.BBOX, numbers(0, 0, width, height));
    stream.setItem(COSName.RESOURCES, resources);
    return stream;
  }

  void link(PDPage page, PDRectangle area, PDPage target) {
    PDAnnotationLink link = new PDAnnotationLink();
    link.setRectangle(area);
    link.setBorder(numbers(0, 0, 0));
    link.setDestination(topOf(target));
    add(page, link);
  }

  /** The top of a page, at the zoom that the reader has chosen. */
  static PDPageXYZDestination topOf(PDPage page) {
    PDPageXYZDestination destination = new PDPageXYZDestination();
    destination.setPage(page);
    destination.setTop((int) page.getMediaBox().getHeight());
    return destination;
  }

  private static void add(PDPage page, PDAnnotation annotation) {
    COSArray all = page.getCOSObject().getCOSArray(COSName.ANNOTS);
    if (all == null) {
      all = new COSArray();
      page.getCOSObject().setItem(COSName.ANNOTS, all);
    }
    all.add(annotation);
  }

  private static COSArray numbers(float... values) {
    COSArray array = new COSArray();
    array.setFloatArray(values);
    return array;
  }
}
