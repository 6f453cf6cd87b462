package org.dm1bridge.core.tabular.route;

import java.util.List;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.jspecify.annotations.Nullable;

/**
 * A way from the hub into a table: one of its slots, and when that takes a resource. Of all routes
 * that would take a resource, the one with the lowest rank does.
 *
 * @param link for a route that joins another's row, the rule of the reference to that row's
 *     resource
 */
public record Route(
    TargetTable table, ResourceSlot slot, int rank, RouteMode mode, @Nullable MappingRule link) {
  private static final int DEFAULT_RANK = 10;

  static Route compile(TargetTable table, ResourceSlot slot, List<RouteMode> modes) {
    int rank = DEFAULT_RANK;
    RouteMode mode = RouteMode.Standard.MATCHING;
    MappingRule link = null;
    for (MappingRule rule : slot.rules()) {
      TableRow row = rule.row();
      if (!row.get("rank").isEmpty()) {
        if (!row.get("rank").matches("\\d{1,4}")) {
          throw row.mistake("rank", "a rank is a whole number. The lowest comes first.");
        }
        rank = Integer.parseInt(row.get("rank"));
      }
      String takes = row.get("takes");
      if (!takes.isEmpty()) {
        mode =
            TableMistakes.inCell(
                row,
                "takes",
                () -> MappingTable.choose("way to take resources", takes, modes, RouteMode::name));
        link = mode == RouteMode.Standard.JOIN ? rule : null;
        if (link != null && link.path() == null) {
          throw row.mistake("path", "name the reference to the resource whose row this one joins.");
        }
      }
    }
    return new Route(table, slot, rank, mode, link);
  }

  /** Whether its rows come beside a resource's own. */
  boolean isExtra() {
    return mode == RouteMode.Standard.ALSO || mode == RouteMode.Standard.LAST;
  }

  public boolean isJoin() {
    return link != null;
  }

  /** Whether a row that is read back by this route fills a slot: its own, or one that joins it. */
  public boolean fills(ResourceSlot other) {
    for (Route route : table.routes()) {
      if (route.slot.equals(other)
          && route.link != null
          && route.link.value().equals(slot.name())) {
        return true;
      }
    }
    return other.equals(slot);
  }
}
