package org.dm1bridge.cdisc.internal.crf;

import static org.dm1bridge.cdisc.internal.crf.PageDesign.BLACK;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.BOTTOM;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.DOMAIN;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.DOMAIN_COLOURS;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.HEADING;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.LEFT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.LINK;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.NOTES;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.NO_DOMAIN_COLOUR;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.RIGHT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.SMALL;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.TEXT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.TITLE;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.TOP;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.commons.lang3.StringUtils;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSString;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.PageMode;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDDocumentOutline;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.dm1bridge.cdisc.internal.crf.PdfCanvas.Style;

/** Draws forms as a PDF, after a table of contents. The same forms give the same bytes. */
final class CrfPdf {
  private static final float WIDTH = RIGHT - LEFT;
  private static final float CONTENTS_LINE = 13.5f;
  private static final int CONTENTS_LINES = (int) ((TOP - BOTTOM) / CONTENTS_LINE);
  private static final String LEGEND =
      "Each form is shown once. The boxes beside a question name the SDTM variables that its answer"
          + " goes to, in the colour that their domain has at the top of that page. A dashed border"
          + " marks what is derived or assigned rather than collected. An answer that is marked as"
          + " not submitted reaches no dataset.";

  /** A line of the first pages, and the index of the form that it links to, or -1. */
  private record Line(Style style, float indent, String text, int form) {}

  private final PDDocument document;
  private final String studyId;
  private final PdfFont font;
  private final PDResources resources = new PDResources();
  private final PdfAnnotations annotations;
  private final List<PDPage> pages = new ArrayList<>();
  private final List<Integer> firstPages = new ArrayList<>();
  private final CrfPages annotated = new CrfPages();

  private CrfPdf(PDDocument document, String studyId) throws IOException {
    this.document = document;
    this.studyId = studyId;
    font = new PdfFont(document);
    COSDictionary fonts = new COSDictionary();
    fonts.setItem(PdfCanvas.FONT, font.dictionary());
    resources.getCOSObject().setItem(COSName.FONT, fonts);
    annotations = new PdfAnnotations(document, font, resources);
  }

  /** Writes the file. The visits are those that the forms name, in their order. */
  static CrfPages write(
      String studyId, String title, List<CrfForm> forms, List<String> visits, OutputStream out)
      throws IOException {
    try (PDDocument document = new PDDocument()) {
      CrfPdf pdf = new CrfPdf(document, studyId);
      pdf.draw(title, forms, visits);
      document.getDocumentCatalog().setPageMode(PageMode.USE_OUTLINES);
      document.getDocumentInformation().setTitle(studyId + ": annotated CRF");
      // Left to itself, PDFBox makes the file's id from the clock.
      byte[] content = (studyId + title + forms).getBytes(StandardCharsets.UTF_8);
      COSString id = new COSString(UUID.nameUUIDFromBytes(content).toString());
      document.getDocument().setDocumentID(new COSArray(List.of(id, id)));
      document.save(out, CompressParameters.NO_COMPRESSION);
      return pdf.annotated;
    }
  }

  private void draw(String title, List<CrfForm> forms, List<String> visits) throws IOException {
    CrfContents.Entry byVisit = CrfContents.byVisit(forms, visits);
    CrfContents.Entry byForm = CrfContents.byForm(forms);
    List<Line> contents = contents(title, byVisit, byForm);
    int front = (contents.size() - 1) / CONTENTS_LINES + 1;
    while (pages.size() < front) {
      addPage();
    }
    for (CrfForm form : forms) {
      firstPages.add(pages.size());
      boolean first = true;
      for (FormPaginator.Page page : FormPaginator.paginate(form, font)) {
        drawForm(form, first, page);
        first = false;
      }
    }
    for (int i = 0; i < front; i++) {
      int end = Math.min(contents.size(), (i + 1) * CONTENTS_LINES);
      drawContents(i, contents.subList(i * CONTENTS_LINES, end));
    }
    PDDocumentOutline outline = new PDDocumentOutline();
    outline.addLast(bookmark("Table of Contents", 0));
    for (CrfContents.Entry entry :
        forms.isEmpty() ? List.<CrfContents.Entry>of() : List.of(byVisit, byForm)) {
      PDOutlineItem item = bookmarks(entry);
      item.openNode();
      outline.addLast(item);
    }
    document.getDocumentCatalog().setDocumentOutline(outline);
    font.embed();
  }

  private List<Line> contents(String title, CrfContents.Entry byVisit, CrfContents.Entry byForm) {
    Line blank = new Line(TEXT, 0, "", -1);
    List<Line> lines = new ArrayList<>();
    lines.addAll(List.of(new Line(TITLE, 0, "Annotated Case Report Form", -1), blank));
    font.wrap(title.isEmpty() ? studyId : studyId + ": " + title, HEADING.size(), WIDTH)
        .forEach(line -> lines.add(new Line(HEADING, 0, line, -1)));
    lines.add(blank);
    font.wrap(LEGEND, TEXT.size(), WIDTH).forEach(line -> lines.add(new Line(TEXT, 0, line, -1)));
    lines.addAll(List.of(blank, new Line(HEADING, 0, "Table of Contents: " + byForm.title(), -1)));
    byForm.children().forEach(form -> lines.add(new Line(LINK, 12, form.title(), form.form())));
    lines.addAll(List.of(blank, new Line(HEADING, 0, "Table of Contents: " + byVisit.title(), -1)));
    for (CrfContents.Entry visit : byVisit.children()) {
      lines.add(new Line(TEXT, 12, visit.title(), -1));
      visit.children().forEach(form -> lines.add(new Line(LINK, 24, form.title(), form.form())));
    }
    return lines;
  }

  private void drawContents(int index, List<Line> lines) throws IOException {
    PdfCanvas canvas = new PdfCanvas(font);
    float top = TOP;
    for (Line line : lines) {
      float x = LEFT + line.indent();
      float room = line.indent() == 0 ? WIDTH : RIGHT - x - 40;
      String text = font.shorten(line.text(), line.style().size(), room);
      canvas.text(line.style(), x, top, text);
      if (line.form() >= 0) {
        int target = firstPages.get(line.form());
        String number = Integer.toString(target + 1);
        float start = x + font.width(text, LINK.size()) + 4;
        float end = RIGHT - font.width(number, LINK.size());
        canvas.fill(PageDesign.RULE, start, top - 8.5f, end - 4 - start, 0.4f);
        canvas.text(LINK, end, top, number);
        PDRectangle area = new PDRectangle(x, top - 12, RIGHT - x, 12);
        annotations.link(pages.get(index), area, pages.get(target));
      }
      top -= CONTENTS_LINE;
    }
    finish(index, canvas);
  }

  private void drawForm(CrfForm form, boolean first, FormPaginator.Page content)
      throws IOException {
    PDPage page = addPage();
    PdfCanvas canvas = new PdfCanvas(font);
    List<String> domains = List.copyOf(content.domains());
    List<FormPaginator.Header> headers = FormPaginator.headers(domains, font);
    for (FormPaginator.Header header : headers) {
      int colour = colour(domains, header.domain());
      PdfAnnotations.Box box =
          new PdfAnnotations.Box(List.of(header.text()), DOMAIN, colour, false);
      annotations.text(page, box, header.x(), TOP - header.offset(), "Domain");
    }
    float top = TOP - FormPaginator.heightOf(headers);
    String title = font.shorten(form.title(), TITLE.size(), WIDTH - 80);
    canvas.text(TITLE, LEFT, top, first ? title : title + " (continued)");
    canvas.text(SMALL, LEFT, top - 19, font.shorten(form.subtitle(), SMALL.size(), WIDTH));
    canvas.fill(BLACK, LEFT, top - 32, WIDTH, 1.2f);
    top -= FormPaginator.TITLE_HEIGHT;
    for (FormPaginator.Placed placed : content.strips()) {
      if (placed.strip() instanceof Strip.Printed printed) {
        printed.drawing().draw(canvas, top - placed.offset());
      } else if (placed.strip() instanceof Strip.Note note) {
        CrfForm.Annotation about = note.annotation();
        PdfAnnotations.Box box =
            new PdfAnnotations.Box(
                note.lines(), TEXT, colour(domains, about.domain()), !about.collected());
        annotations.text(page, box, NOTES, top - placed.offset(), note.question());
        about.targets().forEach(target -> annotated.add(target, pages.size()));
      }
    }
    finish(pages.size() - 1, canvas);
  }

  private static int colour(List<String> domains, String domain) {
    int index = domains.indexOf(domain);
    return index < 0 ? NO_DOMAIN_COLOUR : DOMAIN_COLOURS.get(index % DOMAIN_COLOURS.size());
  }

  private PDPage addPage() {
    PDPage page = new PDPage(PDRectangle.LETTER);
    page.setResources(resources);
    document.addPage(page);
    pages.add(page);
    return page;
  }

  private void finish(int index, PdfCanvas canvas) throws IOException {
    String study = font.shorten(studyId, SMALL.size(), WIDTH / 2);
    canvas.text(SMALL, LEFT, BOTTOM - 10, study + " annotated CRF, page " + (index + 1));
    pages.get(index).getCOSObject().setItem(COSName.CONTENTS, canvas.toStream(document));
  }

  private PDOutlineItem bookmarks(CrfContents.Entry entry) {
    PDOutlineItem item = bookmark(entry.title(), firstPages.get(entry.form()));
    entry.children().forEach(child -> item.addLast(bookmarks(child)));
    return item;
  }

  private PDOutlineItem bookmark(String title, int page) {
    PDOutlineItem item = new PDOutlineItem();
    item.setTitle(StringUtils.normalizeSpace(title));
    item.setDestination(PdfAnnotations.topOf(pages.get(page)));
    return item;
  }
}
