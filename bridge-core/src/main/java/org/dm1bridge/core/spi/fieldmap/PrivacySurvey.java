package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import java.util.Map;

/**
 * What a conversion does with each field of a project for the sake of privacy. It has no values.
 *
 * @param fields in the dictionary's order, with the record id and each box that is withheld alone
 * @param recordsConsent whether a subject must have said yes
 */
public record PrivacySurvey(
    List<Entry> fields, List<ConsentEntry> consent, boolean recordsConsent) {
  /** How a field leaves. */
  public enum Treatment {
    FILE,
    WITHHELD,
    BIRTH_DATE,
    AGE,
    FREE_TEXT,
    /** Typed text that is mapped, and so may become a date, number, code or term. */
    PLACED_TEXT,
    TERM,
    PLAIN
  }

  /**
   * A field or box.
   *
   * @param reason why it is withheld, or ""
   * @param typed whether it holds typed text
   * @param mayRecordConsent whether its type lets it be declared as a consent field
   */
  public record Entry(
      String name,
      String form,
      String label,
      Treatment treatment,
      String reason,
      boolean typed,
      boolean mayRecordConsent) {}

  /** What makes a field count, or what keeps it from counting. */
  public enum Ground {
    TABLE,
    MAP,
    STUDY,
    WORDING,
    DOUBTFUL,
    IGNORED
  }

  /**
   * A field that bears on consent, or may.
   *
   * @param role consent, refusal, withdrawal or outcome, or "" where a table says
   * @param purposes the codes of the purposes that it is about
   * @param answers the name of each choice's stance, by its label
   * @param severalBoxes whether it is a checkbox whose boxes may each mean something else
   */
  public record ConsentEntry(
      String name,
      String role,
      List<String> purposes,
      Ground ground,
      Map<String, String> answers,
      boolean severalBoxes) {
    public boolean counts() {
      return ground != Ground.DOUBTFUL && ground != Ground.IGNORED;
    }
  }
}
