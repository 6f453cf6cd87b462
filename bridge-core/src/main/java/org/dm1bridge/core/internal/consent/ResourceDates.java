package org.dm1bridge.core.internal.consent;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Resource;

/** The clinical dates within a resource, as days at the site. */
final class ResourceDates {
  private ResourceDates() {}

  /** All but a server's time stamp. */
  static List<String> all(Resource resource, ZoneId site) {
    List<String> dates = new ArrayList<>();
    Elements.walk(
        resource,
        BaseDateTimeType.class,
        date -> {
          if (date.hasValue()) {
            dates.add(Times.siteDate(date, site));
          }
        });
    if (resource.hasMeta() && resource.getMeta().hasLastUpdated()) {
      dates.remove(Times.siteDate(resource.getMeta().getLastUpdatedElement(), site));
    }
    return dates;
  }

  static List<DateRange> periods(Resource resource, ZoneId site) {
    List<DateRange> periods = new ArrayList<>(0);
    Elements.walk(resource, Period.class, period -> periods.add(DateRange.of(period, site)));
    return periods;
  }

  /**
   * When the data was collected, or "" if it has no date. That is its latest date, leaving aside
   * the end of a period, which may only be planned.
   */
  static String collected(Resource resource, ZoneId site) {
    List<String> dates = all(resource, site);
    for (DateRange period : periods(resource, site)) {
      if (dates.size() > 1) {
        dates.remove(period.end());
      }
    }
    return dates.stream().max(Comparator.naturalOrder()).orElse("");
  }
}
