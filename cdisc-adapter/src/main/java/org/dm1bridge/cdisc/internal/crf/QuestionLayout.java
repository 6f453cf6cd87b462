package org.dm1bridge.cdisc.internal.crf;

import static org.dm1bridge.cdisc.internal.crf.PageDesign.ANSWERS;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.FORM_RIGHT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.GREY;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.HEADING;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.LEFT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.NOTES;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.PADDING;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.RIGHT;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.SHADE;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.SMALL;
import static org.dm1bridge.cdisc.internal.crf.PageDesign.TEXT;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Entry;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Question;
import org.dm1bridge.cdisc.internal.crf.PdfCanvas.Style;

/** Sets a question in columns: its words, its blank or choices, and its annotations. */
final class QuestionLayout {
  private static final float GUTTER = 8;
  private static final float MARK = 7;
  private static final float MARK_INDENT = 11;
  private static final float MATRIX = 180;
  private static final int MOST_MATRIX_HEADER_LINES = 6;
  private static final int MOST_NOTE_LINES = 20;

  /** With more choices, or more lines of words, a question takes the form's whole width. */
  private static final int MOST_IN_NARROW_COLUMN = 12;

  /** Columns that start at the same height. */
  record Block(List<List<Strip>> printed, List<Strip.Note> notes) {
    float height() {
      float height = Strip.heightOf(notes);
      for (List<Strip> column : printed) {
        height = Math.max(height, Strip.heightOf(column));
      }
      return height;
    }
  }

  private final PdfFont font;

  QuestionLayout(PdfFont font) {
    this.font = font;
  }

  Block section(String header) {
    List<Strip> strips = new ArrayList<>();
    float width = FORM_RIGHT - LEFT;
    float height = HEADING.lineHeight() + 3;
    for (String line : font.wrap(header, HEADING.size(), width - 6)) {
      strips.add(
          new Strip.Printed(
              height,
              (canvas, top) -> {
                canvas.fill(SHADE, LEFT, top, width, height + 0.2f);
                canvas.text(HEADING, LEFT + 3, top - 1.5f, line);
              }));
    }
    return new Block(List.of(strips), List.of());
  }

  Block question(Question question) {
    List<Strip> words = words(question, ANSWERS - GUTTER);
    List<Strip> answer = answer(question, ANSWERS);
    if (question.entry() != Entry.NONE
        && Math.max(words.size(), answer.size()) <= MOST_IN_NARROW_COLUMN) {
      return new Block(List.of(words, answer), notes(question));
    }
    List<Strip> wide = words(question, FORM_RIGHT);
    wide.add(gap(3));
    wide.addAll(answer(question, LEFT + MARK_INDENT));
    return new Block(List.of(wide), notes(question));
  }

  /** Whether a question is part of a matrix whose choices have room as columns. */
  boolean fitsMatrix(Question question) {
    if (question.matrix().isEmpty() || question.choices().isEmpty()) {
      return false;
    }
    float room = columnWidth(question) - 3;
    return room > 2 * MARK
        && question.choices().stream()
            .allMatch(
                choice ->
                    font.wrap(choice, SMALL.size(), room).size() <= MOST_MATRIX_HEADER_LINES
                        && Stream.of(StringUtils.split(font.drawable(choice)))
                            .allMatch(word -> font.width(word, SMALL.size()) <= room));
  }

  private static float columnWidth(Question question) {
    return (FORM_RIGHT - MATRIX) / question.choices().size();
  }

  Block matrixHeader(Question question) {
    float width = columnWidth(question);
    List<List<Strip>> columns = new ArrayList<>();
    for (String choice : question.choices()) {
      float centre = MATRIX + width * (columns.size() + 0.5f);
      List<Strip> column = new ArrayList<>();
      for (String line : font.wrap(choice, SMALL.size(), width - 3)) {
        column.add(line(SMALL, centre - font.width(line, SMALL.size()) / 2, line));
      }
      columns.add(column);
    }
    return new Block(columns, List.of());
  }

  Block matrixRow(Question question) {
    float width = columnWidth(question);
    List<Strip> marks = new ArrayList<>();
    marks.add(
        new Strip.Printed(
            TEXT.lineHeight(),
            (canvas, top) -> {
              for (int i = 0; i < question.choices().size(); i++) {
                mark(canvas, question, MATRIX + width * (i + 0.5f) - MARK / 2, top);
              }
            }));
    marks.addAll(lines(SMALL, MATRIX, FORM_RIGHT, question.note()));
    return new Block(List.of(words(question, MATRIX - GUTTER), marks), notes(question));
  }

  /** The line above the rest of a question that began on the page before. */
  Block continuation(Question question) {
    String start = font.shorten(question.text(), SMALL.size(), FORM_RIGHT - LEFT - 50);
    return new Block(List.of(List.of(line(SMALL, LEFT, start + " (continued)"))), List.of());
  }

  private List<Strip> words(Question question, float right) {
    List<Strip> strips = lines(TEXT, LEFT, right, question.text());
    question.remarks().forEach(remark -> strips.addAll(lines(SMALL, LEFT, right, remark)));
    return strips;
  }

  private List<Strip> answer(Question question, float left) {
    List<Strip> strips = new ArrayList<>();
    if (question.entry() == Entry.LINE || question.entry() == Entry.PARAGRAPH) {
      float height = question.entry() == Entry.LINE ? 14 : 36;
      String hint = font.shorten(question.hint(), SMALL.size(), FORM_RIGHT - left - 6);
      strips.add(
          new Strip.Printed(
              height + 2,
              (canvas, top) -> {
                canvas.box(GREY, left, top, FORM_RIGHT - left, height, false);
                canvas.text(SMALL, left + 3, top - 2.5f, hint);
              }));
    }
    List<Strip> grid = grid(question, left);
    strips.addAll(grid);
    for (String choice : grid.isEmpty() ? question.choices() : List.<String>of()) {
      List<String> lines = font.wrap(choice, TEXT.size(), FORM_RIGHT - left - MARK_INDENT);
      strips.add(
          new Strip.Printed(
              TEXT.lineHeight(),
              (canvas, top) -> {
                mark(canvas, question, left, top);
                canvas.text(TEXT, left + MARK_INDENT, top, lines.isEmpty() ? "" : lines.get(0));
              }));
      lines.stream().skip(1).forEach(line -> strips.add(line(TEXT, left + MARK_INDENT, line)));
    }
    strips.addAll(lines(SMALL, left, FORM_RIGHT, question.note()));
    return strips;
  }

  /** A long list of short choices, several to a line; none if they need a line each. */
  private List<Strip> grid(Question question, float left) {
    if (question.choices().size() <= MOST_IN_NARROW_COLUMN || left >= ANSWERS) {
      return List.of();
    }
    List<String> choices = question.choices().stream().map(font::drawable).toList();
    double widest =
        choices.stream().mapToDouble(one -> font.width(one, TEXT.size())).max().orElse(0);
    int columns = (int) ((FORM_RIGHT - left) / (widest + MARK_INDENT + GUTTER));
    List<Strip> strips = new ArrayList<>();
    for (List<String> row :
        columns < 2 ? List.<List<String>>of() : Lists.partition(choices, columns)) {
      strips.add(
          new Strip.Printed(
              TEXT.lineHeight(),
              (canvas, top) -> {
                for (int i = 0; i < row.size(); i++) {
                  float x = left + i * (FORM_RIGHT - left) / columns;
                  mark(canvas, question, x, top);
                  canvas.text(TEXT, x + MARK_INDENT, top, row.get(i));
                }
              }));
    }
    return strips;
  }

  private static void mark(PdfCanvas canvas, Question question, float left, float top) {
    if (question.entry() == Entry.MANY_CHOICES) {
      canvas.box(GREY, left, top - 2, MARK, MARK, false);
    } else {
      canvas.circle(GREY, left, top - 2, MARK);
    }
  }

  private List<Strip.Note> notes(Question question) {
    List<Strip.Note> notes = new ArrayList<>();
    for (CrfForm.Annotation annotation : question.annotations()) {
      List<String> all = font.wrap(annotation.text(), TEXT.size(), RIGHT - NOTES - 2 * PADDING);
      for (List<String> lines : Lists.partition(all, MOST_NOTE_LINES)) {
        float height = PageDesign.boxHeight(TEXT, lines.size()) + PADDING;
        notes.add(new Strip.Note(height, question.name(), annotation, lines));
      }
    }
    return notes;
  }

  private List<Strip> lines(Style style, float left, float right, String text) {
    List<Strip> strips = new ArrayList<>();
    font.wrap(text, style.size(), right - left).forEach(one -> strips.add(line(style, left, one)));
    return strips;
  }

  private static Strip line(Style style, float left, String text) {
    return new Strip.Printed(
        style.lineHeight(), (canvas, top) -> canvas.text(style, left, top, text));
  }

  private static Strip gap(float height) {
    return new Strip.Printed(height, (canvas, top) -> {});
  }
}
