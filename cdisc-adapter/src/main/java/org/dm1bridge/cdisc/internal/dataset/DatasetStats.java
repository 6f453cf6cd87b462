package org.dm1bridge.cdisc.internal.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** What one pass over a dataset's rows tells of them: all that its headers and define.xml need. */
public final class DatasetStats implements Rows.Visitor {
  /** More different values than any codelist has; past this, a column's are not collected. */
  private static final int MOST_VALUES = 20_000;

  /** More different values than a form has choices. */
  private static final int MOST_CHOICES = 500;

  /** The rows of one test, qualifier or parameter. Only a qualifier's values are collected. */
  public record Topic(
      String code,
      String label,
      String origin,
      ColumnStats result,
      SortedSet<String> units,
      Set<String> values) {

    /** Whether each of a qualifier's values is one of these. */
    public boolean isAmong(List<String> choices) {
      return values.size() < MOST_CHOICES && choices.containsAll(values);
    }

    /** What a qualifier's QORIG means. Older guides say CRF or eDT for collected. */
    public Column.Origin source() {
      return Stream.of(Column.Origin.values())
          .filter(known -> known.name().equalsIgnoreCase(origin))
          .findFirst()
          .orElse(Column.Origin.COLLECTED);
    }
  }

  private final Map<String, ColumnStats> stats = new HashMap<>();
  private final Map<String, Set<String>> values = new HashMap<>();
  private final ColumnStats[] statsAt;
  private final List<@Nullable Set<String>> valuesAt = new ArrayList<>();
  private final String[] last;
  private final Map<String, Topic> topics = new HashMap<>();
  private final TopicColumns topic;
  private long rows;

  /** The positions of the columns that describe a topic, each -1 if the dataset has none. */
  public record TopicColumns(int code, int label, int origin, int result, int unit) {
    public static TopicColumns of(Dataset dataset) {
      if (dataset.isSupplemental()) {
        return of(dataset, "QNAM", "QLABEL", "QORIG", "QVAL", "");
      }
      return dataset.has("--PARMCD")
          ? of(dataset, "--PARMCD", "--PARM", "", "--VAL", "")
          : of(dataset, "--TESTCD", "--TEST", "", "--ORRES", "--ORRESU");
    }

    private static TopicColumns of(Dataset dataset, String... names) {
      int[] at =
          Stream.of(names).mapToInt(name -> name.isEmpty() ? -1 : dataset.indexOf(name)).toArray();
      return new TopicColumns(at[0], at[1], at[2], at[3], at[4]);
    }
  }

  public DatasetStats(Dataset dataset) {
    topic = TopicColumns.of(dataset);
    statsAt = new ColumnStats[dataset.columns().size()];
    last = new String[statsAt.length];
    Arrays.fill(last, "");
    for (int i = 0; i < statsAt.length; i++) {
      Column column = dataset.columns().get(i);
      statsAt[i] = stats.computeIfAbsent(column.name(), name -> new ColumnStats());
      boolean coded = !column.codelists().isEmpty() || i == topic.code() || i == topic.label();
      valuesAt.add(coded ? values.computeIfAbsent(column.name(), name -> new HashSet<>()) : null);
    }
  }

  @Override
  public void row(String[] cells, int line) {
    rows++;
    for (int i = 0; i < statsAt.length; i++) {
      String cell = cells[i];
      if (!cell.isEmpty() && !cell.equals(last[i])) {
        last[i] = cell;
        statsAt[i].add(cell);
        Set<String> seen = valuesAt.get(i);
        if (seen != null && seen.size() < MOST_VALUES) {
          seen.add(cell);
        }
      }
    }
    if (topic.code() >= 0 && topic.result() >= 0 && !cells[topic.code()].isEmpty()) {
      addTopic(cells);
    }
  }

  private void addTopic(String[] cells) {
    Topic found = topics.get(cells[topic.code()]);
    if (found == null) {
      if (topics.size() >= MOST_VALUES) {
        return;
      }
      String label = cell(cells, topic.label());
      String origin = cell(cells, topic.origin());
      found =
          new Topic(
              cells[topic.code()],
              label,
              origin,
              new ColumnStats(),
              new TreeSet<>(),
              new HashSet<>());
      topics.put(found.code(), found);
    }
    found.result().add(cells[topic.result()]);
    if (topic.origin() >= 0 && found.values().size() < MOST_CHOICES) {
      found.values().add(cells[topic.result()]);
    }
    if (!cell(cells, topic.unit()).isEmpty() && found.units().size() < MOST_VALUES) {
      found.units().add(cells[topic.unit()]);
    }
  }

  private static String cell(String[] cells, int at) {
    return at < 0 ? "" : cells[at];
  }

  public long rows() {
    return rows;
  }

  public ColumnStats extent(Column column) {
    return Objects.requireNonNull(stats.get(column.name()));
  }

  /** The different values of a coded column, sorted. Any other column has none. */
  public List<String> values(Column column) {
    return values.getOrDefault(column.name(), Set.of()).stream().sorted().toList();
  }

  /** The tests, qualifiers or parameters, by code. */
  public List<Topic> topics() {
    return topics.values().stream().sorted(Comparator.comparing(Topic::code)).toList();
  }
}
