package org.dm1bridge.cdisc.internal.cdash.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;

/** Gives forms without --SEQ one that counts each subject's rows, through all forms of a domain. */
public final class FormSequencer {
  private final Map<String, Map<String, Integer>> counts = new HashMap<>();

  /** By a form's content, so that a copy gets the same numbers and is still seen to be one. */
  private final Map<String, Map<String, Integer>> starts = new HashMap<>();

  public Dataset numbered(Dataset form) throws IOException {
    String domain = CdashReader.domainOf(form.columnNames());
    Dataset template = domain == null ? null : Sdtmig.template(domain);
    if (template == null || !template.has("--SEQ") || form.has(template.prefix() + "SEQ")) {
      return form;
    }
    int subject = form.indexOf("SUBJID");
    Map<String, Integer> own = new HashMap<>();
    long[] content = {0};
    form.rows()
        .forEach(
            (cells, line) -> {
              own.merge(SharedSubjectIds.cell(cells, subject), 1, Integer::sum);
              content[0] = content[0] * 1_000_003 + Arrays.hashCode(cells);
            });
    Map<String, Integer> start =
        starts.computeIfAbsent(
            template.name() + content[0],
            key -> {
              Map<String, Integer> total =
                  counts.computeIfAbsent(template.name(), name -> new HashMap<>());
              Map<String, Integer> before = Map.copyOf(total);
              own.forEach((id, rows) -> total.merge(id, rows, Integer::sum));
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
                    String[] row = Arrays.copyOf(cells, cells.length + 1);
                    row[cells.length] =
                        last.merge(SharedSubjectIds.cell(cells, subject), 1, Integer::sum)
                            .toString();
                    visitor.row(row, line);
                  });
        });
  }
}
