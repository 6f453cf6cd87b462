package org.dm1bridge.core.tabular.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Resource;

/** Takes the cells of a project's forms into the hub by a field map, and back. Thread-safe. */
public interface MappedForms {
  /** Of a resource that the map has no row for. */
  Finding UNKNOWN_ROW =
      Finding.warning(
          "unknown-mapping",
          "This resource was made by a row of a field map that this run does not have. Give the same --fields as then.");

  /**
   * What became of one form instance.
   *
   * @param placed the columns whose cells are now in the resources
   */
  record Written(Set<String> placed, List<Resource> resources) {}

  /**
   * An SDTM row of data that came from elsewhere.
   *
   * @param visit its visit's name, or ""
   * @param places the rows of forms that could hold it, the best first
   */
  record ForeignRow(Resource resource, String visit, List<Place> places) {}

  /**
   * A row of a form, and the cells that a foreign row gives it.
   *
   * @param row tells it from the form's other rows
   * @param shared the columns that serve other rows too, and have to agree with theirs
   * @param findings what to report if the row is put here
   */
  record Place(
      String form,
      String row,
      Map<String, TargetCell> cells,
      Set<String> shared,
      List<Finding> findings) {}

  /** Whether a form holds one row of any topic, as a log of adverse events does. */
  boolean isLong(String form);

  /** The rows of the subject's foreign resources that some form could hold, by date. */
  List<ForeignRow> match(SubjectRecord record, Predicate<Resource> isForeign);

  /** Whether any field of a form has a variable. */
  boolean maps(String form);

  /**
   * Adds a form instance's resources to the record.
   *
   * @param cells its usable cells by export column, with ISO dates and decimal points
   * @param unread the columns that have a cell which was rejected, withheld or a missing-data code
   */
  Written write(
      RowOrigin form, Map<String, SourceCell> cells, Set<String> unread, SubjectRecord record);

  /**
   * The cells that a resource gives back to the form instance that it came from, by export column.
   * What no longer fits its field is reported.
   */
  Map<String, TargetCell> read(Resource resource, RowOrigin origin, SubjectRecord record);
}
