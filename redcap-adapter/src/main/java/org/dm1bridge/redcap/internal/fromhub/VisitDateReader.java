package org.dm1bridge.redcap.internal.fromhub;

import java.time.ZoneId;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.redcap.internal.hub.VisitDateCell;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Project;
import org.hl7.fhir.r4.model.Resource;

/** Returns a visit's dates to the cells that they came from. */
final class VisitDateReader {
  private VisitDateReader() {}

  static void read(Resource visit, Project project, ZoneId site, ImportRowCollector rows) {
    for (VisitDateCell dated : VisitDateCell.of(visit)) {
      ExportColumn column = project.column(dated.field());
      TargetCell cell =
          new TargetCell(Times.siteTime(dated.date(), site), visit, dated.date(), dated.path());
      if (column == null) {
        rows.lacks(dated.field(), cell);
      } else {
        rows.put(dated.form().key(), column, cell);
      }
    }
  }
}
