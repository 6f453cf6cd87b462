package org.dm1bridge.cdisc;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.dataset.CsvDatasets;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.datasetjson.DatasetJsonReader;
import org.dm1bridge.cdisc.internal.xpt.XptReader;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.tabular.store.Rows;

/** An SDTM or CDASH dataset that a conversion wrote, as XPT, CSV or Dataset-JSON. */
public final class DatasetFile {
  private final Dataset dataset;

  /** Reads the file's metadata. The file's extension tells its format. */
  public DatasetFile(InputFile file) throws IOException {
    dataset =
        file.name().endsWith(".xpt")
            ? XptReader.read(file).get(0)
            : file.name().endsWith(".csv") ? CsvDatasets.read(file) : DatasetJsonReader.read(file);
  }

  /** The dataset's name, such as {@code LB} or {@code SUPPAE}. */
  public String name() {
    return dataset.name();
  }

  /** Whether it holds supplemental qualifiers. */
  public boolean isSupplemental() {
    return dataset.isSupplemental();
  }

  /** The variable by which the ledger tells a subject's rows apart, usually --SEQ. */
  public String sequenceVariable() {
    return isSupplemental()
        ? "IDVARVAL"
        : name().equals("SV") ? "VISITNUM" : dataset.prefix() + "SEQ";
  }

  /** Each variable's label by its name, in the dataset's order. CSV has empty labels. */
  public Map<String, String> labels() {
    Map<String, String> labels = new LinkedHashMap<>();
    dataset.columns().forEach(column -> labels.put(column.name(), column.label()));
    return labels;
  }

  /** Gives the cells of each row to the visitor, for as long as it answers true. */
  public void read(Predicate<List<String>> visitor) throws IOException {
    final class Stopped extends IOException {
      private static final long serialVersionUID = 1L;
    }
    Rows rows = dataset.rows();
    try {
      rows.forEach(
          (cells, line) -> {
            if (!visitor.test(List.of(cells))) {
              throw new Stopped();
            }
          });
    } catch (Stopped e) {
      // The visitor has what it wanted.
    }
  }
}
