package org.dm1bridge.core.spi.finding;

import org.jspecify.annotations.Nullable;

/**
 * Where a finding is mended, and how it is told to someone who knows only the forms.
 *
 * @param page null if it is mended in the source data, in a file that no page edits, or not at all
 * @param anchor on the page, or ""
 * @param setting a sentence that names the key, flag or file for those who have no page, or ""
 * @param heading what several findings of the kind have in common, or "" for the catalogue's words
 * @param wording the message for data that came from forms and does not go to FHIR, or ""
 */
public record Remedy(
    @Nullable RemedyPage page,
    String anchor,
    String setting,
    String heading,
    String wording,
    Scope scope) {
  static final Remedy AT_SOURCE = new Remedy(null, "", "", "", "", Scope.FIELD);

  /** What a finding is about. */
  public enum Scope {
    /** The field that it names, or that its value came from. */
    FIELD,
    /** The subject as a whole, and so no one field. */
    SUBJECT,
    /** Something for which only FHIR output is the worse. */
    FHIR,
    /** Fields that the page lists under their labels, so that it shows the heading alone. */
    LISTED,
    /** A cause of the whole run for leaving subjects out, which the top of the page repeats. */
    CAUSE
  }

  /** The finding's message, followed by the key, flag or file that mends it. */
  public static String adviceOf(Finding finding) {
    String setting = Remedies.of(finding).setting();
    return setting.isEmpty() ? finding.message() : finding.message() + " " + setting;
  }
}
