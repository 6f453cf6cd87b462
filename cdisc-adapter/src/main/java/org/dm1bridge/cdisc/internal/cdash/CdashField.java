package org.dm1bridge.cdisc.internal.cdash;

import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.Column;

/**
 * An SDTM variable or qualifier as a form collects it.
 *
 * @param names its CDASH variable; for a date, that of the date and that of the time
 * @param qualifier whether SDTM keeps it in a supplemental dataset
 */
public record CdashField(
    Column sdtm, List<String> names, Kind kind, String question, boolean qualifier) {
  /** The {@code convert} column of mappings/cdisc/cdash/variables.csv. */
  public enum Kind {
    /** The same value in both standards. */
    COPY,
    /** Derived in SDTM, and not collected. */
    OMIT,
    /** Identifies the subject on every form. */
    HEADER,
    /** In the data, but no question. */
    HIDDEN,
    /** A date and a time, apart. */
    DATE,
    /** Y for ONGOING. */
    ONGOING
  }

  public String name() {
    return names.get(0);
  }
}
