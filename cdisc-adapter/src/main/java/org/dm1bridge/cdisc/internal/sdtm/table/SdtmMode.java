package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.List;
import org.dm1bridge.core.tabular.route.RouteMode;

/** The values of the takes column that SDTM adds to the engine's. */
public enum SdtmMode implements RouteMode {
  /**
   * An Observation whose code lookup/tests.csv gives to the domain, or an unlisted one that meets
   * the conditions.
   */
  TESTS,
  /** Only an Observation whose code is listed for the domain. */
  LISTED_TESTS,
  /** Whatever meets the conditions and lies before the reference date. */
  HISTORY,
  /** An Observation that meets the conditions, with a further row for each component left over. */
  DETAILED,
  /** A QuestionnaireResponse, with a row for each answer. */
  ANSWERS;

  /** Every mode of a domain's table, in the order in which a message lists them. */
  static List<RouteMode> all() {
    return List.of(
        Standard.MATCHING,
        TESTS,
        LISTED_TESTS,
        Standard.WITH,
        HISTORY,
        Standard.ALSO,
        Standard.LAST,
        Standard.JOIN,
        ANSWERS,
        DETAILED);
  }
}
