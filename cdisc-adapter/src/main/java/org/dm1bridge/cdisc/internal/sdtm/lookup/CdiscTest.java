package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.util.Map;

/**
 * A test as CDISC names it.
 *
 * @param code its --TESTCD, or a {@link SponsorTestCodes provisional} one; "" for a panel
 * @param details the further columns of lookup/tests.csv, such as specimen
 */
public record CdiscTest(String domain, String code, String name, Map<String, String> details) {
  public String detail(String header) {
    return details.getOrDefault(header, "");
  }
}
