package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.redcap.internal.project.ExportRow;

/**
 * Keeps the rows of an export's first records, wherever in the export they stand. A record is kept
 * whole or not at all, since any of its rows may hold a refusal.
 */
final class ExcerptRows {
  private static final int MOST_RECORDS = 40;
  private static final int FEWEST_RECORDS = 6;
  private static final int ENOUGH_CELLS = 12_000;
  private static final int MOST_CELLS_OF_A_RECORD = 20_000;

  private final Map<String, List<ExportRow>> byRecord = new LinkedHashMap<>();
  private final Map<String, Integer> sizes = new HashMap<>();

  void add(ExportRow row) {
    String record = row.record().strip();
    if (record.isEmpty() || sizes.containsKey(record) || sizes.size() < MOST_RECORDS) {
      if (sizes.merge(record, row.cells().size() + 1, Integer::sum) > MOST_CELLS_OF_A_RECORD) {
        byRecord.remove(record);
      } else {
        byRecord.computeIfAbsent(record, first -> new ArrayList<>()).add(row);
      }
    }
  }

  /** The rows without a record id, which may be anyone's. */
  List<ExportRow> unnamed() {
    return byRecord.getOrDefault("", List.of());
  }

  /** Each record's rows. There are fewer records where they are large. */
  List<List<ExportRow>> records() {
    List<List<ExportRow>> records = new ArrayList<>();
    if (sizes.containsKey("") && !byRecord.containsKey("")) {
      return records;
    }
    int cells = 0;
    for (Map.Entry<String, List<ExportRow>> record : byRecord.entrySet()) {
      if (!record.getKey().isEmpty() && (records.size() < FEWEST_RECORDS || cells < ENOUGH_CELLS)) {
        records.add(record.getValue());
        cells += sizes.getOrDefault(record.getKey(), 0);
      }
    }
    return records;
  }
}
