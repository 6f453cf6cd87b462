package org.dm1bridge.app.service.preview;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.dataset.CsvDatasets;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.datasetjson.DatasetJsonReader;
import org.dm1bridge.cdisc.internal.xpt.XptReader;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * An SDTM or CDASH dataset. The ledger knows its cells by subject, --SEQ and variable, and those of
 * the trial design by row.
 */
final class CdiscSheet implements Sheet {
  private static final class Enough extends IOException {
    private static final long serialVersionUID = 1L;
  }

  private final Dataset dataset;
  private final ResultSheets siblings;

  CdiscSheet(InputFile file, ResultSheets siblings) throws IOException {
    this.siblings = siblings;
    dataset =
        file.name().endsWith(".xpt")
            ? XptReader.read(file).get(0)
            : file.name().endsWith(".csv") ? CsvDatasets.read(file) : DatasetJsonReader.read(file);
  }

  @Override
  public Map<String, String> labels() {
    Map<String, String> labels = new LinkedHashMap<>();
    dataset.columns().forEach(column -> labels.put(column.name(), column.label()));
    return labels;
  }

  @Override
  public void read(Visitor visitor) throws IOException {
    List<String> names = dataset.columnNames();
    try {
      dataset
          .rows()
          .forEach(
              (cells, line) -> {
                if (!visitor.visit(Sheet.row(names, Arrays.asList(cells)))) {
                  throw new Enough();
                }
              });
    } catch (Enough stopped) {
      // The visitor has what it wanted.
    }
  }

  @Override
  public Predicate<TableRow> origin(Map<String, String> row, long number, String column)
      throws IOException {
    String subject = subject(row);
    boolean qualifier = dataset.isSupplemental() && column.equals("QVAL");
    String variable = qualifier ? row.getOrDefault("QNAM", "") : column;
    String key =
        dataset.isSupplemental()
            ? "IDVARVAL"
            : dataset.name().equals("SV") ? "VISITNUM" : dataset.prefix() + "SEQ";
    String seq = subject.isEmpty() ? Long.toString(number) : row.getOrDefault(key, "");
    Set<String> names =
        new HashSet<>(
            List.of(dataset.name(), qualifier ? row.getOrDefault("RDOMAIN", "") : dataset.name()));
    return line ->
        line.get("variable").equals(variable)
            && names.contains(line.get("dataset"))
            && line.get("seq").equals(seq)
            && Ascii.of(line.get("subject")).equals(subject);
  }

  /** The row's SUBJID, which is the ledger's subject, or "" in a dataset about the study. */
  private String subject(Map<String, String> row) throws IOException {
    String person = row.get("APID");
    if (person != null && dataset.isSupplemental()) {
      Map<String, String> parent =
          siblings
              .open(row.getOrDefault("RDOMAIN", ""))
              .first(other -> person.equals(other.get("APID")));
      return parent == null ? "" : subjectOf(parent);
    }
    return subjectOf(row);
  }

  private String subjectOf(Map<String, String> row) throws IOException {
    String unique = row.getOrDefault("USUBJID", row.get("RSUBJID"));
    Map<String, String> withId =
        row.containsKey("SUBJID") || unique == null
            ? row
            : siblings.open("DM").first(subject -> unique.equals(subject.get("USUBJID")));
    return withId == null ? "" : Ascii.of(withId.getOrDefault("SUBJID", ""));
  }
}
