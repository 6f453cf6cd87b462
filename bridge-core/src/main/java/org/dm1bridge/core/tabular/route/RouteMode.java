package org.dm1bridge.core.tabular.route;

/** A value of a table's takes column. A target adds its own as the constants of an enum. */
public interface RouteMode {
  /** The constant's name. A table spells it in lower case, with hyphens. */
  String name();

  /** The modes that the engine itself knows. */
  enum Standard implements RouteMode {
    /** Takes whatever meets the slot's conditions. */
    MATCHING,
    /** Gives more rows for what another route of its table takes, such as a panel's components. */
    WITH,
    /** Gives a row beside the resource's own. A subject gets one such row for each term. */
    ALSO,
    /** The same, but for the latest resource only. */
    LAST,
    /** Adds a resource's cells to the row of the resource that it refers to. */
    JOIN
  }
}
