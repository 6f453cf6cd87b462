package org.dm1bridge.cdisc.internal.crosswalk;

import org.dm1bridge.cdisc.internal.sdtm.table.Domain;

/**
 * A variable or supplemental qualifier that a field reaches. A text that does not apply is "".
 *
 * @param value what the variable always is for this field
 * @param topic the one test code or term that the form gives the field's row
 * @param test the test code of some rows that were written, even if an answer chose it
 * @param remark what else a reader must know, in words
 */
public record Destination(
    Domain domain,
    String variable,
    Kind kind,
    String value,
    String topic,
    String test,
    String remark) {

  /** What the variable has of the answer. */
  public enum Kind {
    /** The answer itself. */
    ANSWER,
    /** Something that is worked out from it, or that the form implies, such as its unit. */
    FOLLOWS,
    /** Nothing: the usual answer goes without saying where there is a row. */
    UNSAID
  }

  static Destination of(Domain domain, String variable, Kind kind, String topic) {
    return new Destination(domain, variable, kind, "", topic, domain.isFindings() ? topic : "", "");
  }

  public boolean isQualifier() {
    return domain.position(variable) < 0;
  }

  Destination withValue(String text) {
    return new Destination(domain, variable, kind, text, topic, test, remark);
  }

  Destination withTest(String code) {
    return new Destination(domain, variable, kind, value, topic, code, remark);
  }

  public Destination withRemark(String words) {
    return new Destination(domain, variable, kind, value, topic, test, words);
  }
}
