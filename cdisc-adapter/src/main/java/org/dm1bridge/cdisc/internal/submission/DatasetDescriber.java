package org.dm1bridge.cdisc.internal.submission;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.define.Define;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** Names a dataset that was read, and adds the metadata that SDTMIG and define.xml have for it. */
final class DatasetDescriber {
  /** How SAS and R spell a missing number in CSV. */
  private static final Set<String> NO_NUMBER = Set.of(".", "NA", "NaN");

  private DatasetDescriber() {}

  /** A dataset from a file that declares its variables' types and labels. */
  static Dataset typed(Dataset read) throws IOException {
    return withMetadata(name(read), read, read.label(), read.columns(), read.rows());
  }

  /**
   * A dataset from a plain table, which takes its types and labels from define.xml or the standard.
   */
  static Dataset untyped(Dataset read, @Nullable Define define) throws IOException {
    String name = name(read);
    Dataset standard = standardFor(name, read);
    Define.Group declared = define == null ? null : define.find(name);
    List<Column> columns = new ArrayList<>();
    for (Column column : read.columns()) {
      Define.Item item = declared == null ? null : declared.find(column.name());
      if (item == null) {
        columns.add(standardColumn(column, standard));
      } else {
        Column.Type type = item.isNumber() ? Column.Type.NUMBER : Column.Type.TEXT;
        columns.add(Column.of(item.name(), item.label(), type));
      }
    }
    Rows rows =
        visitor -> read.rows().forEach((row, line) -> visitor.row(normalise(row, columns), line));
    String label = declared == null ? standard.label() : declared.label();
    return withMetadata(name, read, label, columns, rows);
  }

  /** Exports pad numbers with trailing zeros. They are significant only in a result or a dose. */
  private static String[] normalise(String[] row, List<Column> columns) {
    String[] cells = row.clone();
    for (int i = 0; i < cells.length; i++) {
      String name = columns.get(i).name();
      if (columns.get(i).isNumber() && !row[i].isEmpty()) {
        boolean measured = name.contains("STRESN") || name.contains("STNR") || name.contains("DOS");
        String number = measured ? NumberText.plain(row[i]) : NumberText.canonical(row[i]);
        cells[i] = NO_NUMBER.contains(row[i]) ? "" : number;
      }
    }
    return cells;
  }

  /** Takes the name from the content: files get renamed, and some tools name all datasets alike. */
  private static String name(Dataset read) throws IOException {
    if (Sdtmig.isAnalysis(read)) {
      return read.name();
    }
    if (read.has("RELID") && read.has("RDOMAIN")) {
      return "RELREC";
    }
    boolean supplemental = read.has("QNAM") && read.has("RDOMAIN");
    int at = read.indexOf(supplemental ? "RDOMAIN" : "DOMAIN");
    String[] first =
        at < 0 || (supplemental && read.isSupplemental() && StringUtils.isAlphanumeric(read.name()))
            ? null
            : read.rows().first();
    String domain = first == null ? "" : first[at].strip().toUpperCase(Locale.ROOT);
    if (supplemental && !domain.isEmpty()) {
      return (domain.length() >= 4 && domain.startsWith("AP") ? "SQ" : "SUPP") + domain;
    }
    // A mistyped DOMAIN does not rename a dataset whose variables agree with its name.
    boolean fits =
        read.domain().equals(domain)
            || read.has("--SEQ")
            || (read.name().equals("DM") && read.has("SUBJID"));
    return domain.isEmpty() || (fits && read.name().chars().allMatch(Character::isLetterOrDigit))
        ? read.name()
        : domain;
  }

  private static Column standardColumn(Column column, Dataset standard) {
    int at = standard.indexOf(column.name());
    return at < 0 ? column : standard.columns().get(at);
  }

  /** SDTMIG's template for the dataset, or for a custom domain that of its observation class. */
  private static Dataset standardFor(String name, Dataset read) {
    Dataset named = Dataset.read(read.file(), name, "", read.columns(), Rows.NONE);
    Dataset template = Sdtmig.template(named.domain());
    if (template != null) {
      return template;
    }
    String observationClass =
        named.has("--TESTCD")
            ? (named.has("--OBJ") ? "Findings About" : "Findings")
            : named.has("--TERM") ? "Events" : named.has("--TRT") ? "Interventions" : "";
    return observationClass.isEmpty()
        ? named.with(List.of(), Rows.NONE)
        : Sdtmig.custom(named.prefix(), observationClass);
  }

  private static Dataset withMetadata(
      String name, Dataset read, String label, List<Column> declared, Rows rows) {
    Dataset standard = standardFor(name, read);
    List<Column> columns = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Column column : declared) {
      if (!names.add(column.name())) {
        throw new BridgeException(
            "unreadable-input", read.file() + ": two variables are named " + column.name() + ".");
      }
      Column known = standardColumn(column, standard);
      columns.add(
          new Column(
              column.name(),
              column.label(),
              column.type(),
              known.core(),
              known.role(),
              known.codelists(),
              known.format(),
              known.origin(),
              "",
              List.of()));
    }
    Dataset dataset =
        new Dataset(
            name,
            label,
            standard.observationClass(),
            standard.structure(),
            standard.keys(),
            columns,
            rows,
            read.file());
    // R and pandas write row numbers under an empty header.
    int unnamed = dataset.indexOf("");
    int[] named = IntStream.range(0, columns.size()).filter(at -> at != unnamed).toArray();
    return unnamed < 0 ? dataset : dataset.select(named);
  }
}
