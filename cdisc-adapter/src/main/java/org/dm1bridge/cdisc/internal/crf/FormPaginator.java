package org.dm1bridge.cdisc.internal.crf;

import static org.dm1bridge.cdisc.internal.crf.PageDesign.BOTTOM;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.DOMAIN;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.LEFT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.PADDING;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.RIGHT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.RULE;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.TOP;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Question;
import org.dm1bridge.cdisc.internal.crf.QuestionLayout.Block;

/** Spreads one form over pages, and leaves room on each for the headers of its domains. */
final class FormPaginator {
  /** The height of a form's title and subtitle. */
  static final float TITLE_HEIGHT = 42;

  private static final float SPACING = 4;

  /** A question up to this height moves to the next page as a whole. */
  private static final float KEPT_WHOLE = 260;

  /** A strip, and how far below the start of the page's body it is. */
  record Placed(float offset, Strip strip) {}

  /** A domain's header, and how far below the top of the page it is. */
  record Header(String domain, String text, float x, float offset) {}

  /** One page's strips, and its domains in the order of their first annotations. */
  record Page(List<Placed> strips, Set<String> domains) {}

  private final PdfFont font;
  private final QuestionLayout layout;
  private final List<Page> pages = new ArrayList<>();
  private float used;

  private FormPaginator(PdfFont font) {
    this.font = font;
    layout = new QuestionLayout(font);
    newPage();
  }

  static List<Page> paginate(CrfForm form, PdfFont font) {
    FormPaginator paginator = new FormPaginator(font);
    List<Object> matrix = List.of();
    for (Question question : form.questions()) {
      List<Object> own = List.of(question.matrix(), question.choices());
      paginator.add(question, !own.equals(matrix));
      matrix = own;
    }
    return paginator.pages;
  }

  /** The domains' headers side by side, in as many rows as they need. */
  static List<Header> headers(Collection<String> domains, PdfFont font) {
    List<Header> headers = new ArrayList<>();
    float x = LEFT;
    float offset = 0;
    for (String domain : domains) {
      String text = font.shorten(domain, DOMAIN.size(), RIGHT - LEFT - 2 * PADDING);
      float width = font.width(text, DOMAIN.size()) + 2 * PADDING;
      if (x + width > RIGHT && x > LEFT) {
        x = LEFT;
        offset += PageDesign.boxHeight(DOMAIN, 1) + PADDING;
      }
      headers.add(new Header(domain, text, x, offset));
      x += width + SPACING;
    }
    return headers;
  }

  static float heightOf(List<Header> headers) {
    float above = headers.isEmpty() ? 0 : headers.get(headers.size() - 1).offset();
    return above + PageDesign.boxHeight(DOMAIN, 1) + 2 * SPACING;
  }

  private void add(Question question, boolean startsMatrix) {
    boolean matrix = layout.fitsMatrix(question);
    Block block = matrix ? layout.matrixRow(question) : layout.question(question);
    Block section = layout.section(question.section());
    float together =
        section.height()
            + (matrix ? layout.matrixHeader(question).height() : 0)
            + (block.height() <= KEPT_WHOLE ? block.height() : KEPT_WHOLE / 3)
            + 4 * SPACING;
    if (used > 0 && together > room(block)) {
      newPage();
    }
    place(section, question);
    if (matrix && (startsMatrix || used == 0 || section.height() > 0)) {
      place(layout.matrixHeader(question), question);
    }
    place(block, question);
    Strip rule =
        new Strip.Printed(0, (canvas, top) -> canvas.fill(RULE, LEFT, top, RIGHT - LEFT, 0.5f));
    page().strips().add(new Placed(used, rule));
    used += SPACING + 1;
  }

  /** Places a block, over as many pages as it needs. Each of them has its annotations. */
  private void place(Block block, Question question) {
    if (block.height() == 0) {
      return;
    }
    List<Deque<Strip>> columns = new ArrayList<>();
    block.printed().forEach(column -> columns.add(new ArrayDeque<>(column)));
    Deque<Strip> notes = new ArrayDeque<>(block.notes());
    columns.add(notes);
    for (boolean first = true; ; first = false) {
      float room = room(block);
      float height = 0;
      for (Deque<Strip> column : columns) {
        height = Math.max(height, fill(column, room, !first));
      }
      used += height + SPACING;
      if (columns.stream().allMatch(Deque::isEmpty)) {
        return;
      }
      newPage();
      place(layout.continuation(question), question);
      if (notes.isEmpty() && Strip.heightOf(block.notes()) <= KEPT_WHOLE) {
        notes.addAll(block.notes());
      }
    }
  }

  /** Takes what fits from a column, on a fresh page at least one strip, and gives its height. */
  private float fill(Deque<Strip> column, float room, boolean fresh) {
    float height = 0;
    while (!column.isEmpty()
        && (height + column.getFirst().height() <= room || (fresh && height == 0))) {
      Strip strip = column.removeFirst();
      page().strips().add(new Placed(used + height, strip));
      if (strip instanceof Strip.Note note) {
        addDomain(note, page().domains());
      }
      height += strip.height();
    }
    return height;
  }

  private float room(Block block) {
    Set<String> domains = new LinkedHashSet<>(page().domains());
    block.notes().forEach(note -> addDomain(note, domains));
    return TOP - heightOf(headers(domains, font)) - TITLE_HEIGHT - used - BOTTOM;
  }

  private static void addDomain(Strip.Note note, Set<String> domains) {
    if (!note.annotation().domain().isEmpty()) {
      domains.add(note.annotation().domain());
    }
  }

  private Page page() {
    return pages.get(pages.size() - 1);
  }

  private void newPage() {
    pages.add(new Page(new ArrayList<>(), new LinkedHashSet<>()));
    used = 0;
  }
}
