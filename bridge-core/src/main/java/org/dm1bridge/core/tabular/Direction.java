package org.dm1bridge.core.tabular;

import java.util.List;
import org.dm1bridge.core.spi.text.Names;

/** Which way a row of a mapping table works. */
public enum Direction {
  BOTH(""),
  TO_FHIR("to-fhir"),
  FROM_FHIR("from-fhir"),
  /** The cell implies this element too. On the way out, another value there rules the cell out. */
  IMPLIED("implied"),
  /**
   * A constant for where nothing else gives the element, or the column of a resource that came from
   * elsewhere.
   */
  DEFAULT("default");

  private final String spelling;

  Direction(String spelling) {
    this.spelling = spelling;
  }

  static Direction of(String text) {
    return text.isEmpty()
        ? BOTH
        : Names.choose(
            "direction", text, List.of(values()), one -> one == BOTH ? "both" : one.spelling);
  }

  /** Whether the row works on the way into FHIR. */
  public boolean writes() {
    return this != FROM_FHIR;
  }

  boolean reads() {
    return this == BOTH || this == FROM_FHIR;
  }
}
