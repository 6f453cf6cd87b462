package org.dm1bridge.cdisc.internal.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;

/** The rows of one subject or associated person, across all datasets. */
final class SubjectDatasets {
  /** Rows of one dataset, with their line numbers and the rules to check on them. */
  @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
  record Chunk(Dataset dataset, List<String[]> rows, int[] lines, List<DatasetRule> rules) {}

  private final Map<String, List<Chunk>> byDomain = new LinkedHashMap<>();
  private final Map<String, Map<String, Set<String>>> values = new HashMap<>();
  private final Map<String, String> firsts = new HashMap<>();

  void add(Chunk chunk) {
    byDomain.computeIfAbsent(chunk.dataset().domain(), domain -> new ArrayList<>()).add(chunk);
  }

  /** The rows of each domain. Those of a split domain's datasets are together. */
  Collection<List<Chunk>> domains() {
    return byDomain.values();
  }

  /** The value of a variable such as {@code DM.RFSTDTC} in its domain's first row, or "". */
  String first(String qualified) {
    String first = firsts.get(qualified);
    if (first == null) {
      int dot = qualified.indexOf('.');
      List<Chunk> chunks = byDomain.getOrDefault(qualified.substring(0, dot), List.of());
      int at =
          chunks.isEmpty() ? -1 : chunks.get(0).dataset().indexOf(qualified.substring(dot + 1));
      first = at < 0 ? "" : chunks.get(0).rows().get(0)[at];
      firsts.put(qualified, first);
    }
    return first;
  }

  /** The values of a domain's variable, with numbers in one spelling. */
  Set<String> values(String domain, String variable) {
    Map<String, Set<String>> ofDomain = values.computeIfAbsent(domain, first -> new HashMap<>());
    return ofDomain.computeIfAbsent(variable, key -> collect(domain, variable));
  }

  private Set<String> collect(String domain, String variable) {
    Set<String> found = new HashSet<>();
    for (Chunk chunk : byDomain.getOrDefault(domain, List.of())) {
      int at = chunk.dataset().indexOf(variable);
      chunk.rows().forEach(row -> found.add(at < 0 ? "" : NumberText.canonical(row[at])));
    }
    return found;
  }
}
