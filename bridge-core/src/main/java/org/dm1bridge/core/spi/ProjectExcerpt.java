package org.dm1bridge.core.spi;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.dm1bridge.core.spi.fieldmap.MapReview;
import org.dm1bridge.core.spi.hub.SubjectRecord;

/**
 * A project with the first few subjects of its export, held in memory so that field maps can be
 * tried on it without reading the export again. Which fields are identifiers is still judged by the
 * values of the whole export. Each method takes a new run with the map to try. Thread-safe.
 */
public interface ProjectExcerpt {
  /** The fields, and what the run's map does to them. It lists the map's mistakes. */
  MapReview review(Run run);

  /** Each subject's raw cells by column. They have not passed the gate. */
  List<Map<String, List<String>>> subjects();

  /**
   * A source of some subjects.
   *
   * @param numbers their positions in {@link #subjects}
   * @param skipped columns whose cells are read as empty
   * @param mapped hears of each one's record and position, on any thread
   */
  Source open(
      Collection<Integer> numbers,
      Set<String> skipped,
      Run run,
      ObjIntConsumer<SubjectRecord> mapped)
      throws IOException;

  /** A source of made-up subjects, each with these cells by column. */
  Source openMadeUp(List<Map<String, String>> subjects, Run run) throws IOException;
}
