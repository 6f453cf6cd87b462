package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.List;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;

/** Fills the columns of one domain that name it. Thread-safe. */
@FunctionalInterface
interface Derivation {
  /** Works on a subject's rows in the domain, of which there is at least one. */
  void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows);

  /**
   * What in a row a column follows from, so that the source's own value for it ends with a change
   * there.
   */
  default String inputs(SdtmRow row, Variable column) {
    return "";
  }
}
