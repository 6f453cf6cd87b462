package org.dm1bridge.core.tabular;

import java.util.List;

/** Which way a row of a mapping table works. */
public enum Direction {
  BOTH,
  TO_FHIR,
  FROM_FHIR,
  /** The cell implies this element too. On the way out, another value there rules the cell out. */
  IMPLIED,
  /**
   * A constant for where nothing else gives the element, or the column of a resource that came from
   * elsewhere.
   */
  DEFAULT;

  static Direction of(String text) {
    return text.isEmpty()
        ? BOTH
        : MappingTable.choose("direction", text, List.of(values()), Direction::name);
  }

  /** Whether the row works on the way into FHIR. */
  public boolean writes() {
    return this != FROM_FHIR;
  }

  boolean reads() {
    return this == BOTH || this == FROM_FHIR;
  }
}
