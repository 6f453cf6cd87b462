package org.dm1bridge.core.spi.study;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the study file says about visits.
 *
 * @param entries the visits in their order
 * @param baseline the event, name or number of the baseline visit
 * @param assignByDate whether a result that has no visit gets one by its date
 * @param window the window of each visit that has none of its own
 */
public record VisitSchedule(
    List<Entry> entries, @Nullable String baseline, boolean assignByDate, @Nullable Window window) {

  /** The schedule of a study that says nothing about visits. */
  public static final VisitSchedule NONE = new VisitSchedule(List.of(), null, false, null);

  /** The entry for a visit that has these {@linkplain VisitNames names}, or null. */
  public @Nullable Entry entryFor(List<String> names) {
    for (String name : names) {
      for (Entry entry : entries) {
        if (entry.event().equalsIgnoreCase(name)) {
          return entry;
        }
      }
    }
    return null;
  }

  /**
   * One item of {@code visits}.
   *
   * @param event a REDCap event, or the name that the source has for a visit
   * @param day the planned study day
   */
  public record Entry(
      String event,
      @Nullable String name,
      @Nullable BigDecimal number,
      boolean unscheduled,
      @Nullable Integer day,
      @Nullable Window window) {}

  /** How many days before and after a visit a result still belongs to it. */
  public record Window(int before, int after) {}
}
