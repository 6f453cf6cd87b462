package org.dm1bridge.core.spi.fieldmap;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sentence of a note that lists the field's choice codes when its row was drafted. By it a
 * later draft tells a new choice from one that a person took out of the row.
 */
public final class ChoiceCodes {
  private static final String START = "Codes: [";
  private static final int MOST_LISTED = 40;

  private ChoiceCodes() {}

  /**
   * The row with the sentence in its note, if it has a target and the codes are few enough to list.
   */
  public static FieldMapping noted(FieldMapping row, Collection<String> codes) {
    boolean translates =
        !row.targets().isEmpty() && !row.targets().contains(FieldTarget.Role.IDENTIFIER);
    return !translates || codes.isEmpty() || codes.size() > MOST_LISTED
        ? row
        : row.withNote(with(row.note(), codes));
  }

  /** The codes that a note lists, or null if it has no such sentence. */
  public static @Nullable List<String> in(String note) {
    int start = note.lastIndexOf(START);
    int end = start < 0 ? -1 : note.indexOf(']', start);
    return end < 0 ? null : List.of(note.substring(start + START.length(), end).split(", ", -1));
  }

  /** The note with these codes in its sentence. */
  public static String with(String note, Collection<String> codes) {
    String sentence = START + String.join(", ", codes) + "]";
    int start = note.lastIndexOf(START);
    int end = start < 0 ? -1 : note.indexOf(']', start);
    return end >= 0
        ? note.substring(0, start) + sentence + note.substring(end + 1)
        : (note + (note.isEmpty() ? "" : note.endsWith(".") ? " " : ". ") + sentence);
  }
}
