package org.dm1bridge.app.service.setup;

import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;

/** Tells the rows of a field map that a person still has to check. */
public final class Proposals {
  /** Marks a declared row that a person accepted, where it must stay declared to keep its code. */
  public static final String CHECKED = "Checked.";

  private Proposals() {}

  /** Whether a row with a target, this basis in lower case and this note is still a proposal. */
  public static boolean awaitsCheck(String basis, String note) {
    return basis.equals(Basis.SUGGESTED.toString())
        || (basis.equals(Basis.DECLARED.toString()) && !note.startsWith(CHECKED));
  }
}
