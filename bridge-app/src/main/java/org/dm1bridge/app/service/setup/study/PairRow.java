package org.dm1bridge.app.service.setup.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/**
 * A row of two boxes that is one entry of a list in study.yaml: a missing-data code and its
 * meaning, or a condition's code and its system. The boxes' ids are such as {@code
 * conditions-code-0} and {@code conditions-about-0}.
 */
public record PairRow(String code, String about) {
  static final String MISSING = "missingDataCodes";
  static final String CONDITIONS = "conditions";
  static final List<String> LISTS = List.of(MISSING, CONDITIONS);
  static final PairRow BLANK = new PairRow("", "");

  /** The rows of a list's entries, which are one to a line. */
  static List<PairRow> parse(String list, String lines) {
    return lines
        .lines()
        .map(
            line -> {
              String sign = list.equals(MISSING) ? "," : "|";
              String left = StringUtils.substringBefore(line, sign).strip();
              String right = StringUtils.substringAfter(line, sign).strip();
              return list.equals(MISSING) ? new PairRow(left, right) : new PairRow(right, left);
            })
        .toList();
  }

  /** The rows that a form sent, blank ones too. */
  static List<PairRow> sent(String list, Map<String, String> fields) {
    List<PairRow> rows = new ArrayList<>();
    for (int row = 0; fields.containsKey(list + "-code-" + row); row++) {
      rows.add(
          new PairRow(
              StringUtils.normalizeSpace(fields.getOrDefault(list + "-code-" + row, "")),
              StringUtils.normalizeSpace(fields.getOrDefault(list + "-about-" + row, ""))));
    }
    return rows;
  }

  /** The entries of the rows that have a code, one to a line. */
  static String lines(String list, List<PairRow> rows) {
    return rows.stream()
        .filter(row -> !row.code.isEmpty())
        .map(
            row ->
                row.about.isEmpty()
                    ? row.code
                    : list.equals(MISSING)
                        ? row.code + ", " + row.about
                        : row.about + "|" + row.code)
        .collect(Collectors.joining("\n"));
  }
}
