package org.dm1bridge.redcap.internal.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.hl7.fhir.r4.model.Resource;

/** The map of a run that has none, or none with a variable. */
final class NoMappedForms implements MappedForms {
  @Override
  public boolean maps(String form) {
    return false;
  }

  @Override
  public boolean isLong(String form) {
    return false;
  }

  @Override
  public List<ForeignRow> match(SubjectRecord record, Predicate<Resource> isForeign) {
    return List.of();
  }

  @Override
  public Written write(
      RowOrigin form, Map<String, SourceCell> cells, Set<String> unread, SubjectRecord record) {
    return new Written(Set.of(), List.of());
  }

  @Override
  public Map<String, TargetCell> read(Resource resource, RowOrigin origin, SubjectRecord record) {
    record.report(UNKNOWN_ROW.in(origin.table()), resource, null);
    return Map.of();
  }
}
