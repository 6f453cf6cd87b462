package org.dm1bridge.cdisc.internal.crf;

import java.util.List;

/**
 * One form of acrf.pdf, ready to be laid out.
 *
 * @param visits those at which it is filled in; none if it belongs to no visit
 */
record CrfForm(String title, String subtitle, List<String> visits, List<Question> questions) {

  /** How a question is answered. */
  enum Entry {
    NONE,
    LINE,
    PARAGRAPH,
    ONE_CHOICE,
    MANY_CHOICES
  }

  /**
   * One question. A text that it lacks is "".
   *
   * @param section the header that stands above it
   * @param remarks small print below the question, such as its field's name and branching
   * @param hint small print in the blank
   * @param note small print below the answer, such as a unit
   * @param matrix the group of questions whose choices are shown once, as columns
   */
  record Question(
      String name,
      String section,
      String text,
      List<String> remarks,
      Entry entry,
      List<String> choices,
      String hint,
      String note,
      String matrix,
      List<Annotation> annotations) {}

  /**
   * One box beside a question.
   *
   * @param domain as in {@code VS (Vital Signs)}, or "" for what is not submitted
   * @param collected false for what is derived or assigned, which has a dashed border
   * @param targets what define.xml links to its page, by the names of {@link CrfPages}
   */
  record Annotation(String domain, String text, boolean collected, List<String> targets) {
    static final Annotation NOT_SUBMITTED = new Annotation("", "[NOT SUBMITTED]", true, List.of());
  }
}
