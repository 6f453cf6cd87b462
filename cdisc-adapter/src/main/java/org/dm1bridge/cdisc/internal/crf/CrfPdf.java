package org.dm1bridge.cdisc.internal.crf;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSString;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PageMode;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDDocumentOutline;
import org.apache.pdfbox.pdmodel.interactive.documentnavigation.outline.PDOutlineItem;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * The annotated CRF as a PDF, with a bookmark for each form. The same form gives the same bytes.
 */
public final class CrfPdf {
  private static final float LEFT = 54;
  private static final float NOTES = 262;
  private static final float RIGHT = 558;
  private static final float TOP = 735;
  private static final float UNDER_HEADING = TOP - 26;
  private static final float BOTTOM = 54;
  private static final float LINE = 12;
  private static final float NOTE_LINE = 10.5f;
  private static final int QUESTION_CHARS = 36;
  private static final int CHOICE_CHARS = 32;
  private static final int NOTE_CHARS = 60;
  private static final int PAGE_CHARS = 95;
  private static final Map<String, Integer> COLOURS =
      Map.of("CDASH", 0xfff3c4, "SDTM", 0xd3f4f7, "FHIR", 0xffe3d6, "REDCap", 0xe4f2d9);

  private final Crf crf;
  private final PdfCanvas canvas;
  private final Map<String, Integer> pages = new HashMap<>();
  private float y;

  private CrfPdf(Crf crf, PDDocument document) {
    this.crf = crf;
    canvas = new PdfCanvas(document);
  }

  /**
   * Writes the file, and gives the page of each question by its {@linkplain Crf.Question#target
   * target}.
   */
  public static Map<String, Integer> write(Crf crf, OutputStream out) throws IOException {
    try (PDDocument document = new PDDocument()) {
      CrfPdf pdf = new CrfPdf(crf, document);
      PDDocumentOutline outline = new PDDocumentOutline();
      pdf.cover();
      for (Crf.Section section : crf.sections()) {
        int first = document.getNumberOfPages();
        pdf.section(section);
        PDOutlineItem bookmark = new PDOutlineItem();
        bookmark.setTitle(heading(section));
        bookmark.setDestination(document.getPage(first));
        outline.addLast(bookmark);
      }
      pdf.canvas.endPage();
      document.getDocumentCatalog().setDocumentOutline(outline);
      document.getDocumentCatalog().setPageMode(PageMode.USE_OUTLINES);
      document.getDocumentInformation().setTitle(crf.studyId() + ": annotated CRF");
      // Left to itself, PDFBox makes the file's id from the clock.
      COSString id =
          new COSString(
              UUID.nameUUIDFromBytes(crf.toString().getBytes(StandardCharsets.UTF_8)).toString());
      document.getDocument().setDocumentID(new COSArray(List.of(id, id)));
      document.save(out, CompressParameters.NO_COMPRESSION);
      return pdf.pages;
    }
  }

  private void cover() {
    page("Annotated case report form");
    String study = crf.studyId() + (crf.title().isEmpty() ? "" : ": " + crf.title());
    y = lines(PdfCanvas.BOLD, 10, LEFT, y, wrap(study, PAGE_CHARS)) - LINE;
    y = lines(PdfCanvas.PLAIN, 10, LEFT, y, wrap(Crf.INTRODUCTION, PAGE_CHARS)) - LINE;
    lines(PdfCanvas.PLAIN, 10, LEFT, y, crf.sections().stream().map(CrfPdf::heading).toList());
  }

  private static String heading(Crf.Section section) {
    return section.title() + " (" + section.name() + ")";
  }

  private void page(String heading) {
    canvas.startPage();
    canvas.text(
        PdfCanvas.PLAIN, 9, LEFT, 34, crf.studyId() + " annotated CRF, page " + canvas.page());
    canvas.text(PdfCanvas.BOLD, 15, LEFT, TOP, heading);
    canvas.fill(0x1d4f91, LEFT, TOP - 8, RIGHT - LEFT, 1.5f);
    y = UNDER_HEADING;
  }

  private void section(Crf.Section section) {
    String heading = heading(section);
    page(heading);
    for (Crf.Question question : section.questions()) {
      float height = height(question);
      if (y - height < BOTTOM && y < UNDER_HEADING) {
        page(heading + ", continued");
      }
      pages.put(question.target(), canvas.page());
      answers(question, lines(PdfCanvas.BOLD, 10, LEFT, y, wrap(question.text(), QUESTION_CHARS)));
      int first = canvas.page();
      float end = notes(question, heading);
      y = canvas.page() == first ? y - height : end - LINE;
      canvas.fill(0xd5dae1, LEFT, y + LINE + 2, RIGHT - LEFT, 0.6f);
    }
  }

  private static float height(Crf.Question question) {
    int choices =
        question.choices().stream().mapToInt(choice -> wrap(choice, CHOICE_CHARS).size()).sum();
    int asked = wrap(question.text(), QUESTION_CHARS).size() + (choices == 0 ? 2 : choices);
    int notes =
        question.notes().stream().mapToInt(note -> wrap(note.toString(), NOTE_CHARS).size()).sum();
    return Math.max(asked * LINE, notes * NOTE_LINE + question.notes().size()) + LINE;
  }

  private void answers(Crf.Question question, float top) {
    if (question.choices().isEmpty()) {
      canvas.box(LEFT, top - 9, 170, 15);
      canvas.text(PdfCanvas.PLAIN, 8, LEFT + 4, top - 4, question.hint());
    }
    float at = top;
    for (String choice : question.choices()) {
      canvas.box(LEFT, at - 0.5f, 7, 7);
      at = lines(PdfCanvas.PLAIN, 9, LEFT + 12, at, wrap(choice, CHOICE_CHARS));
    }
  }

  /** Draws the annotations, over as many pages as they need, and gives where they end. */
  private float notes(Crf.Question question, String heading) {
    float at = y;
    for (Crf.Note note : question.notes()) {
      for (String line : wrap(note.toString(), NOTE_CHARS)) {
        if (at < BOTTOM) {
          page(heading + ", continued");
          at = y;
        }
        int colour = COLOURS.getOrDefault(note.standard(), 0xffffff);
        canvas.fill(colour, NOTES, at - 2.8f, RIGHT - NOTES, NOTE_LINE + 0.2f);
        canvas.text(PdfCanvas.FIXED, 8, NOTES + 3, at, line);
        at -= NOTE_LINE;
      }
      at--;
    }
    return at;
  }

  private float lines(String font, float size, float x, float top, List<String> lines) {
    for (int i = 0; i < lines.size(); i++) {
      canvas.text(font, size, x, top - i * LINE, lines.get(i));
    }
    return top - lines.size() * LINE;
  }

  /** Breaks at a space, else after a dot or slash, else anywhere. */
  private static List<String> wrap(String text, int most) {
    List<String> lines = new ArrayList<>();
    String rest = Ascii.of(text);
    while (rest.length() > most) {
      int space = rest.lastIndexOf(' ', most);
      int mark = Math.max(rest.lastIndexOf('.', most - 1), rest.lastIndexOf('/', most - 1));
      int end = space > most / 3 ? space : mark > most / 3 ? mark + 1 : most;
      lines.add(rest.substring(0, end));
      rest = rest.substring(end).stripLeading();
    }
    lines.add(rest);
    return lines;
  }
}
