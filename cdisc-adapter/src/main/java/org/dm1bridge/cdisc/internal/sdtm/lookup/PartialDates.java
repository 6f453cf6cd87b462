package org.dm1bridge.cdisc.internal.sdtm.lookup;

import org.dm1bridge.cdisc.internal.dataset.IsoDates;

/** SDTM's dates, which may be partial in ways that FHIR's may not. */
public final class PartialDates {

  private PartialDates() {}

  /** The year, month or day that a date starts with, or "". */
  public static String knownPart(String text) {
    int known = IsoDates.knownLength(text);
    return text.substring(0, known >= 10 ? 10 : known >= 7 ? 7 : known >= 4 ? 4 : 0);
  }
}
