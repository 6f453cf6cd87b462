package org.dm1bridge.cdisc.internal.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.standard.StandardFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * Tells which rules of mappings/cdisc/standard/expected-findings.csv apply to a package. It counts
 * rows while {@link RowChecks} reads them. Thread-safe.
 */
public final class ExpectedFindings {
  private static final List<TableRow> RULES = StandardFiles.rows("expected-findings.csv");

  /** The rows of one dataset that meet the rule at this position of the table. */
  private record Counter(int rule, RowCondition when, LongAdder rows) {}

  private final Map<String, List<Counter>> byDataset = new ConcurrentHashMap<>();

  ExpectedFindings() {}

  /** Compiles the rules that cover a dataset. */
  void watch(Dataset dataset, ConditionCompiler conditions) throws IOException {
    List<Counter> counters = new ArrayList<>();
    for (int i = 0; i < RULES.size(); i++) {
      TableRow rule = RULES.get(i);
      RowCondition when = covers(rule, dataset) ? conditions.compile(rule.get("when")) : null;
      if (when != null) {
        counters.add(new Counter(i, when, new LongAdder()));
      }
    }
    byDataset.put(dataset.name(), counters);
  }

  private static boolean covers(TableRow rule, Dataset dataset) {
    boolean associated = dataset.has("APID") && !dataset.has("USUBJID");
    List<String> names =
        dataset.isSupplemental()
            ? List.of(associated ? "SQAP" : "SUPP")
            : List.of(
                dataset.domain(),
                associated ? "AP" : dataset.domain(),
                dataset.observationClass().replace(" About", ""));
    List<String> listed = List.of(rule.get("datasets").split(" ", -1));
    return !Collections.disjoint(listed, names)
        && names.stream().noneMatch(name -> listed.contains("-" + name));
  }

  /** Counts some of a subject's rows in a dataset. */
  void count(Dataset dataset, List<String[]> rows, SubjectDatasets subject) {
    for (Counter counter : byDataset.getOrDefault(dataset.name(), List.of())) {
      int met = 0;
      for (String[] row : rows) {
        met += counter.when().holds(row, subject) ? 1 : 0;
      }
      counter.rows().add(met);
    }
  }

  /**
   * The findings that apply, in the order of their rules' numbers.
   *
   * @param written the checked datasets, with only the variables that are written
   */
  public List<ExpectedFinding> in(StudyDatasets written) {
    SortedMap<Integer, SortedMap<String, Long>> counts = new TreeMap<>();
    for (Dataset dataset : written.datasets()) {
      for (Counter counter : byDataset.getOrDefault(dataset.name(), List.of())) {
        TableRow rule = RULES.get(counter.rule());
        long rows = counter.rows().sum();
        if (rows > 0
            && Stream.of(rule.get("package").split(";", -1))
                .allMatch(condition -> holds(condition, dataset, written))) {
          String unit = rule.get("counts");
          counts
              .computeIfAbsent(counter.rule(), first -> new TreeMap<>())
              .put(unit.equals("study") ? "STUDY" : dataset.name(), unit.equals("rows") ? rows : 1);
        }
      }
    }
    List<ExpectedFinding> found = new ArrayList<>();
    counts.forEach(
        (position, ofRule) -> {
          TableRow rule = RULES.get(position);
          found.add(
              new ExpectedFinding(
                  rule.get("rule"), rule.get("message"), rule.get("explanation"), ofRule));
        });
    return found;
  }

  /** A condition of the table's package column. */
  private static boolean holds(String condition, Dataset dataset, StudyDatasets written) {
    String[] words = condition.split(" ", 2);
    return switch (words[0]) {
      case "" -> true;
      case "has" -> dataset.has(words[1]);
      case "lacks" ->
          written.datasets().stream().noneMatch(other -> other.domain().equals(words[1]));
      case "no-timing" ->
          dataset.columns().stream().noneMatch(column -> column.role().equals("Timing"));
      default ->
          throw new IllegalStateException("expected-findings.csv has the unknown word " + words[0]);
    };
  }
}
