package org.dm1bridge.core.spi.privacy.field;

import java.util.Map;

/**
 * A question that bears on consent.
 *
 * @param choices what each of the question's choices says, by label
 */
public record ConsentField(
    ConsentQuestion question, Role role, Certainty certainty, Map<String, Stance> choices) {

  /** What the question asks. */
  public enum Role {
    /** Whether or when consent was given. */
    CONSENT,
    /** Whether or when consent was refused. */
    REFUSAL,
    /** Whether or when consent was withdrawn. */
    WITHDRAWAL,
    /** Something else, such as why a subject left. Some of its choices refuse or withdraw. */
    OUTCOME
  }

  /** How sure it is that the question is about the study as a whole. */
  public enum Certainty {
    /** The gate obeys the answer. */
    PLAIN,
    /** It may be about a side topic, such as a newsletter. Refusals are counted, not obeyed. */
    POSSIBLE,
    /** It is about the paperwork, such as the form's version. */
    DETAIL
  }

  /** What one answer says. */
  public enum Stance {
    GIVEN,
    REFUSED,
    WITHDRAWN,
    /** Neither yes nor no, such as "pending". */
    UNDECIDED,
    UNREADABLE,
    /** Nothing about consent, such as "not withdrawn". */
    SILENT
  }

  public boolean isPlain() {
    return certainty == Certainty.PLAIN;
  }
}
