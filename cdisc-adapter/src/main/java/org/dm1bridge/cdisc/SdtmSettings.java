package org.dm1bridge.cdisc;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.sdtm.derive.BaselineNames;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** What a study file can say for the sake of SDTM, for a form that fills one in. Thread-safe. */
public final class SdtmSettings {
  private static final int MOST_TERMS = 6;
  private static final List<String> DURATIONS = List.of("duration", "longest", "shortest");

  private final MappingFiles files;
  private final BaselineNames baselines;
  private final Map<String, TableRow> summaryRows = new HashMap<>();

  public SdtmSettings(MappingFiles files) {
    this.files = files;
    baselines = new BaselineNames(files);
    files
        .rows("protocol/trial-summary.csv")
        .forEach(row -> summaryRows.put(row.get("parameter"), row));
  }

  /** Whether a visit's name says that it is the baseline. */
  public boolean namesBaseline(String visit) {
    return baselines.test(visit);
  }

  /** The names of the dictionaries whose versions define.xml states. */
  public List<String> dictionaries() {
    return files.builtInRows("cdisc/define/dictionaries.csv").stream()
        .map(row -> row.get("name"))
        .toList();
  }

  /** The codes of the TS parameters that a submission is expected to have. */
  public List<String> parameters() {
    return files.rows("cdisc/lookup/ts-parameters.csv").stream()
        .map(row -> row.get("parameter"))
        .distinct()
        .toList();
  }

  /** A TS parameter's name in words, or else its code. */
  public String nameOf(String parameter) {
    return Objects.requireNonNullElse(Codelists.get("TSPARMCD").nameOf(parameter), parameter);
  }

  /** How a TS parameter's value is written, or "" if it is plain text. */
  public String formOf(String parameter) {
    TableRow row = summaryRows.get(parameter);
    String list = row == null ? "" : row.get("codes");
    if (parameter.endsWith("DTC")) {
      return "As YYYY-MM-DD.";
    } else if (list.equals("NY") || parameter.endsWith("IND")) {
      return "Y or N.";
    } else if (!list.isEmpty()) {
      List<Codelist.Term> terms = Codelists.get(list).terms();
      return (terms.size() > MOST_TERMS ? "A CDISC term, such as " : "One of ")
          + terms.stream()
              .limit(MOST_TERMS)
              .map(Codelist.Term::value)
              .collect(Collectors.joining(", "))
          + ".";
    }
    return row != null && DURATIONS.contains(row.get("convert"))
        ? "A duration, such as P18Y for 18 years or P6M for 6 months."
        : "";
  }
}
