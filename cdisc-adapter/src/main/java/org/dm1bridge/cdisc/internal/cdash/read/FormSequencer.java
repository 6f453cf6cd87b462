package org.dm1bridge.cdisc.internal.cdash.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;

/** Gives forms without --SEQ one that counts each subject's rows, through all forms of a domain. */
public final class FormSequencer {
  private final Map<String, Map<String, Integer>> counts = new HashMap<>();

  /** By a form's content, so that a copy gets the same numbers and is still seen to be one. */
  private final Map<String, Map<String, Integer>> starts = new HashMap<>();

  public Dataset numbered(Dataset form) throws IOException {
    Dataset template = CdashReader.templateOf(form.columnNames());
    if (template == null || !template.has("--SEQ") || form.has(template.prefix() + "SEQ")) {
      return form;
    }
    int subject = form.indexOf("SUBJID");
    Map<String, Integer> rowsBySubject = new HashMap<>();
    long[] contentHash = {0};
    form.rows()
        .forEach(
            (cells, line) -> {
              rowsBySubject.merge(SharedSubjectIds.cell(cells, subject), 1, Integer::sum);
              contentHash[0] = contentHash[0] * 1_000_003 + Arrays.hashCode(cells);
            });
    Map<String, Integer> start =
        starts.computeIfAbsent(
            template.name() + contentHash[0],
            key -> {
              Map<String, Integer> total =
                  counts.computeIfAbsent(template.name(), name -> new HashMap<>());
              Map<String, Integer> before = Map.copyOf(total);
              rowsBySubject.forEach((id, rows) -> total.merge(id, rows, Integer::sum));
              return before;
            });
    List<Column> columns = new ArrayList<>(form.columns());
    columns.add(Column.of(template.prefix() + "SEQ", "", Column.Type.TEXT));
    return form.with(
        columns,
        visitor -> {
          Map<String, Integer> last = new HashMap<>(start);
          form.rows()
              .forEach(
                  (cells, line) -> {
                    int number = last.merge(SharedSubjectIds.cell(cells, subject), 1, Integer::sum);
                    visitor.row(ArrayUtils.add(cells, Integer.toString(number)), line);
                  });
        });
  }
}
