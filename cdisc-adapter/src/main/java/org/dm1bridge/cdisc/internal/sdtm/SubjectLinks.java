package org.dm1bridge.cdisc.internal.sdtm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Relationships between subjects, as RELSUB has them. Either subject may be withheld, so neither's
 * record names the other. The row has a token for RSUBJID, the other's Patient lists that token,
 * and only a package that has both puts the USUBJID back. Thread-safe.
 */
public final class SubjectLinks {
  /** Names a subject's tokens among the variables that their Patient carries. */
  public static final String TOKENS = "_RELATED";

  private static final String PREFIX = "RELATED-";
  private static final Finding LEFT_OUT =
      Finding.info(
          "related-subject-absent",
          "A row relates its subject to one who is not in this package, so it was left out.");

  private final Map<String, String> subjects = new ConcurrentHashMap<>();

  /**
   * The token of a subject's row. It has letters only, so that it is not taken for a telephone
   * number.
   */
  public static String token(String studyId, String subjectId, int row) {
    String id = ResourceIds.of(studyId, subjectId, TOKENS, Integer.toString(row));
    return PREFIX
        + StringUtils.replaceChars(id, "0123456789-", "ghijklmnop").toUpperCase(Locale.ROOT);
  }

  /** Notes a subject who is in the package. */
  public void add(SubjectRows subject, String subjectId) {
    for (String token : StringUtils.split(subject.demographic(TOKENS))) {
      subjects.put(token, subjectId);
    }
  }

  /**
   * The dataset with a USUBJID for each token, and without the rows for which there is none; or
   * null if no row is left.
   */
  public @Nullable Dataset resolve(Dataset dataset, Consumer<Finding> findings) throws IOException {
    int at = dataset.has("APID") ? -1 : dataset.indexOf("RSUBJID");
    if (at < 0) {
      return dataset;
    }
    List<String[]> rows = new ArrayList<>();
    Rows given = dataset.rows();
    given.forEach(
        (cells, line) -> {
          String other = cells[at].startsWith(PREFIX) ? subjects.get(cells[at]) : cells[at];
          if (other == null) {
            findings.accept(LEFT_OUT.in(dataset.name()));
          } else {
            String[] row = cells.clone();
            row[at] = other;
            rows.add(row);
          }
        });
    return rows.isEmpty() ? null : dataset.with(dataset.columns(), Rows.of(rows));
  }
}
