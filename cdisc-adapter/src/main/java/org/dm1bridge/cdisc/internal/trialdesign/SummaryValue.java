package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.List;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;

/**
 * One value of a TS parameter, in the columns TSVAL, TSVALCD, TSVCDREF and TSVCDVER.
 *
 * @param from the part of the protocol that gave it
 */
record SummaryValue(
    String value, String code, String reference, String version, List<UsdmNode> from) {
  static final String ISO_8601 = "ISO 8601";

  static SummaryValue text(String value, UsdmNode... from) {
    return new SummaryValue(value, "", "", "", List.of(from));
  }

  static SummaryValue term(Codelist.Term term, UsdmNode... from) {
    return new SummaryValue(
        term.value(), term.code(), "CDISC CT", Codelists.VERSION, List.of(from));
  }

  /** This value with another TSVCDREF. */
  SummaryValue in(String terminology) {
    return new SummaryValue(value, code, terminology, version, from);
  }
}
