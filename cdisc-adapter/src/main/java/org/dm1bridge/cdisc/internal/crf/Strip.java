package org.dm1bridge.cdisc.internal.crf;

import java.util.List;

/** A piece of a column that is never split between pages. */
sealed interface Strip {
  float height();

  /** Draws at a height that is known only once the page is full. */
  interface Drawing {
    void draw(PdfCanvas canvas, float top);
  }

  /** A part of the blank form. */
  record Printed(float height, Drawing drawing) implements Strip {}

  /** An annotation of a question, with its text in lines. */
  record Note(float height, String question, CrfForm.Annotation annotation, List<String> lines)
      implements Strip {}

  static float heightOf(Iterable<? extends Strip> strips) {
    float height = 0;
    for (Strip strip : strips) {
      height += strip.height();
    }
    return height;
  }
}
