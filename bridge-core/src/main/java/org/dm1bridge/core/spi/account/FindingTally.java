package org.dm1bridge.core.spi.account;

import static com.google.common.base.Strings.nullToEmpty;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingLabels;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.dm1bridge.core.spi.finding.Remedies;
import org.dm1bridge.core.spi.finding.Remedy;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.jspecify.annotations.Nullable;

/** Writes each finding to findings.csv, and counts like ones in bounded memory. Not thread-safe. */
final class FindingTally implements Closeable {
  private static final int PLACES_PER_GROUP = 100;
  private static final int MOST_GROUPS = 2000;
  private static final int LONGEST_VALUE = 120;

  private record GroupKey(Severity severity, String code, String message, @Nullable String field) {}

  private static final class Occurrences {
    final List<Finding> places = new ArrayList<>();
    long count;
  }

  private final Map<GroupKey, Occurrences> findings = new LinkedHashMap<>();
  private final FieldFindings byField = new FieldFindings();
  private final @Nullable String target;
  private final CsvWriter allFindings;

  /** The target is that of {@code --to}, or null. */
  FindingTally(Path findingsFile, @Nullable String target) throws IOException {
    this.target = target;
    allFindings = new CsvWriter(Files.newBufferedWriter(findingsFile));
    List<String> headers =
        new ArrayList<>(
            List.of("severity", "code", "file", "line", "subject", "field", "value", "message"));
    headers.addAll(FindingLabels.HEADERS);
    headers.add("setting");
    allFindings.row(headers);
  }

  void add(Finding whole, SourceLabels labels) {
    Remedy remedy = Remedies.of(whole);
    Finding finding = told(whole.quoting(shortened(whole.value())), remedy);
    FindingLabels words = FindingLabels.of(finding, labels);
    byField.add(finding, words.column());
    GroupKey kind =
        new GroupKey(finding.severity(), finding.code(), finding.message(), finding.field());
    if (findings.size() >= MOST_GROUPS && !findings.containsKey(kind)) {
      kind = new GroupKey(finding.severity(), finding.code(), "", null);
    }
    Occurrences occurrences = findings.computeIfAbsent(kind, key -> new Occurrences());
    if (occurrences.count++ < PLACES_PER_GROUP) {
      occurrences.places.add(finding);
    }
    List<String> cells =
        new ArrayList<>(
            List.of(
                finding.severity().code(),
                finding.code(),
                nullToEmpty(finding.file()),
                finding.line() == 0 ? "" : Integer.toString(finding.line()),
                nullToEmpty(finding.subject()),
                nullToEmpty(finding.field()),
                nullToEmpty(finding.value()),
                finding.message()));
    cells.addAll(words.cells());
    cells.add(remedy.setting());
    Uncheck.accept(allFindings::row, cells);
  }

  /** A finding as it is told to those who filled in the forms that it is about. */
  private Finding told(Finding finding, Remedy remedy) {
    FindingSource source = finding.source();
    if (source == null) {
      return finding;
    }
    Finding placed =
        remedy.scope() == Remedy.Scope.SUBJECT
            ? finding.from(FindingSource.UNKNOWN.ofRecord(source.recordId()))
            : finding;
    return "fhir".equalsIgnoreCase(target)
        ? placed
        : Remedies.withoutFhir(placed, remedy, target != null);
  }

  private static @Nullable String shortened(@Nullable String value) {
    if (value == null || value.length() <= LONGEST_VALUE) {
      return value;
    }
    int end = value.offsetByCodePoints(0, value.codePointCount(0, LONGEST_VALUE) - 1);
    return value.substring(0, end) + "…";
  }

  /** The groups of like findings, errors first. */
  List<Totals.Group> groups() {
    return findings.values().stream()
        .map(occurrences -> new Totals.Group(occurrences.count, List.copyOf(occurrences.places)))
        .sorted(
            Comparator.comparing((Totals.Group group) -> group.first().severity())
                .thenComparing(group -> !group.first().code().equals(Totals.MOSTLY_ANSWERS)))
        .toList();
  }

  FieldFindings byField() {
    return byField;
  }

  @Override
  public void close() throws IOException {
    allFindings.close();
  }
}
