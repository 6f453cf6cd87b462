package org.dm1bridge.core.spi.finding;

import org.dm1bridge.core.Severity;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a run has to tell its user, and where it applies.
 *
 * <p>Findings with the same severity, code, message and field are one group in the report. The
 * message therefore says what is wrong and how to mend it, and leaves the offending text to {@code
 * value}. It names no key or flag, as the service's users have neither: {@link Remedies} adds
 * those.
 *
 * @param code a stable, searchable name, such as {@code invalid-date}
 * @param line from 1, or 0 where the finding is not about a line
 * @param value the offending text, unless privacy withholds it
 * @param source where the data was entered, or null if it did not come from a project's forms
 */
public record Finding(
    Severity severity,
    String code,
    String message,
    @Nullable String file,
    int line,
    @Nullable String subject,
    @Nullable String field,
    @Nullable String value,
    @Nullable FindingSource source) {

  public Finding(
      Severity severity,
      String code,
      String message,
      @Nullable String file,
      int line,
      @Nullable String subject,
      @Nullable String field,
      @Nullable String value) {
    this(severity, code, message, file, line, subject, field, value, null);
  }

  public static Finding error(String code, String message) {
    return of(Severity.ERROR, code, message);
  }

  public static Finding warning(String code, String message) {
    return of(Severity.WARNING, code, message);
  }

  public static Finding info(String code, String message) {
    return of(Severity.INFO, code, message);
  }

  private static Finding of(Severity severity, String code, String message) {
    return new Finding(severity, code, message, null, 0, null, null, null);
  }

  /** This finding at a place in a file. */
  public Finding at(@Nullable String inFile, int atLine) {
    return new Finding(severity, code, message, inFile, atLine, subject, field, value, source);
  }

  /** This finding about a subject, named by pseudonym. */
  public Finding about(@Nullable String pseudonym) {
    return new Finding(severity, code, message, file, line, pseudonym, field, value, source);
  }

  /** This finding in a field, variable or FHIR element. */
  public Finding in(@Nullable String fieldName) {
    return new Finding(severity, code, message, file, line, subject, fieldName, value, source);
  }

  /** This finding at a place in a project's forms. */
  public Finding from(@Nullable FindingSource place) {
    return new Finding(severity, code, message, file, line, subject, field, value, place);
  }

  /** This finding in other words. */
  public Finding saying(Severity level, String words) {
    return new Finding(level, code, words, file, line, subject, field, value, source);
  }

  /** This finding with the offending text. */
  public Finding quoting(@Nullable String text) {
    return new Finding(severity, code, message, file, line, subject, field, text, source);
  }
}
