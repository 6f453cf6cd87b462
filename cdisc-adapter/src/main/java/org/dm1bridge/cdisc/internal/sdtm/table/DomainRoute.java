package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.List;
import java.util.Locale;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.jspecify.annotations.Nullable;

/**
 * One resource of a domain table, and when it takes a resource of the hub. Of all that match, the
 * one with the lowest rank does.
 *
 * @param link for one that joins another's row, the reference to that row's resource
 */
public record DomainRoute(
    Domain domain, ResourceSlot slot, int rank, Mode mode, @Nullable MappingRule link) {
  /** The values of a table's takes column. */
  public enum Mode {
    /** Whatever meets its conditions. */
    MATCHING,
    /**
     * An Observation whose code lookup/tests.csv gives to the domain, and an unlisted one that
     * meets its conditions.
     */
    TESTS,
    /** Only an Observation whose code is listed for the domain. */
    LISTED_TESTS,
    /** What another resource of its table takes as a test. */
    WITH,
    /** Whatever meets its conditions and lies before the reference date. */
    HISTORY,
    /** A resource that may have a row elsewhere too. A subject gets one such row for each term. */
    ALSO,
    /** The same, but the latest resource only. */
    LAST,
    /** A resource whose cells join the row of the one that it refers to. */
    JOIN,
    /** A QuestionnaireResponse, with a row for each answer. */
    ANSWERS;

    String spelling() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private static final int USUAL_RANK = 10;

  static DomainRoute of(Domain domain, ResourceSlot slot) {
    int rank = USUAL_RANK;
    Mode mode = Mode.MATCHING;
    MappingRule link = null;
    for (MappingRule rule : slot.rules()) {
      TableRow row = rule.row();
      if (!row.get("rank").isEmpty()) {
        if (!row.get("rank").matches("\\d{1,4}")) {
          throw row.mistake("rank", "a rank is a whole number. The lowest comes first.");
        }
        rank = Integer.parseInt(row.get("rank"));
      }
      if (!row.get("takes").isEmpty()) {
        mode = mode(row);
        link = mode == Mode.JOIN ? rule : null;
        if (link != null && link.path() == null) {
          throw row.mistake("path", "name the reference to the resource whose row this one joins.");
        }
      }
    }
    return new DomainRoute(domain, slot, rank, mode, link);
  }

  private static Mode mode(TableRow row) {
    try {
      return Names.choose(
          "way to take resources", row.get("takes"), List.of(Mode.values()), Mode::spelling);
    } catch (BridgeException e) {
      throw row.mistake("takes", String.valueOf(e.getMessage()));
    }
  }
}
