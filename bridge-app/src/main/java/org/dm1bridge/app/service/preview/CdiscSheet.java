package org.dm1bridge.app.service.preview;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.DatasetFile;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * An SDTM or CDASH dataset. The ledger identifies its cells by subject, --SEQ and variable, and
 * those of the trial design by row number.
 */
final class CdiscSheet implements Sheet {

  private final DatasetFile dataset;
  private final ResultSheets siblings;

  CdiscSheet(InputFile file, ResultSheets siblings) throws IOException {
    this.siblings = siblings;
    dataset = new DatasetFile(file);
  }

  @Override
  public Map<String, String> labels() {
    return dataset.labels();
  }

  @Override
  public String subjectColumn() {
    return Stream.of("USUBJID", "RSUBJID", "SUBJID", "APID")
        .filter(labels()::containsKey)
        .findFirst()
        .orElse("");
  }

  @Override
  public void read(Visitor visitor) throws IOException {
    List<String> names = List.copyOf(labels().keySet());
    dataset.read(cells -> visitor.visit(Sheet.row(names, cells)));
  }

  @Override
  public Predicate<TableRow> origin(Map<String, String> row, long number, String column)
      throws IOException {
    String subject = subject(row);
    boolean qualifier = dataset.isSupplemental() && column.equals("QVAL");
    String variable = qualifier ? row.getOrDefault("QNAM", "") : column;
    String key = dataset.sequenceVariable();
    String seq = subject.isEmpty() ? Long.toString(number) : row.getOrDefault(key, "");
    String parent = qualifier ? row.getOrDefault("RDOMAIN", "") : dataset.name();
    return line ->
        line.get("variable").equals(variable)
            && List.of(dataset.name(), parent).contains(line.get("dataset"))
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
