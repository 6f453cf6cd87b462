package org.dm1bridge.cdisc.internal.guide;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.check.ExpectedFinding;
import org.dm1bridge.cdisc.internal.guide.WordDocument.Table;
import org.dm1bridge.cdisc.internal.guide.WordDocument.Text;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * Counts the findings about the written datasets, for the guide's last chapter. It keeps neither
 * their subjects nor their values. Not thread-safe.
 */
public final class ConformanceSummary implements Consumer<Finding> {
  private record Kind(Severity severity, String code, String message) {}

  private final Map<Kind, SortedMap<String, Long>> counts =
      new TreeMap<>(
          Comparator.comparing(Kind::severity)
              .thenComparing(Kind::code)
              .thenComparing(Kind::message));
  private final List<ExpectedFinding> expected = new ArrayList<>();
  private final Map<String, TableRow> wordings = new HashMap<>();

  /** cdisc/define/explanations.csv words common findings for a reviewer, in place of the user. */
  public ConformanceSummary(MappingFiles files) {
    files.rows("cdisc/define/explanations.csv").forEach(row -> wordings.put(row.get("code"), row));
  }

  @Override
  public void accept(Finding finding) {
    String dataset =
        StringUtils.substringBefore(Objects.requireNonNullElse(finding.file(), "study"), '.');
    String place =
        dataset.toUpperCase(Locale.ROOT) + (finding.field() == null ? "" : "." + finding.field());
    TableRow wording = wordings.get(finding.code());
    String message = wording == null ? finding.message() : wording.get("message");
    counts
        .computeIfAbsent(
            new Kind(finding.severity(), finding.code(), message), first -> new TreeMap<>())
        .merge(place, 1L, Long::sum);
  }

  /** Adds a finding that only CDISC's engine gives, or for which there is an explanation. */
  public void expect(ExpectedFinding finding) {
    expected.add(finding);
  }

  void write(WordDocument guide) {
    guide.heading(1, "Data Conformance Summary");
    guide.heading(2, "Conformance Inputs");
    guide.paragraph(
        "DM1 Bridge checked the datasets as it wrote them, against controlled terminology and a part of CDISC's conformance rules (CORE) for SDTMIG %s. These checks do not replace a regulator's validator."
            .formatted(Sdtmig.VERSION));
    guide.request(
        "name the validator that you ran on the datasets and define.xml, with its version and rule set, and add its findings below");
    guide.heading(2, "Issues Summary");
    writeOwn(guide);
    guide.heading(2, "Additional Conformance Details");
    if (expected.isEmpty()) {
      guide.paragraph("No further finding of CDISC's rules engine is foreseen.");
      return;
    }
    guide.paragraph(
        "CDISC's rules engine is expected to report these rules. The counts were worked out from the data, without running the engine: they are records, or 1 where a rule is about a whole dataset or the study.");
    Table table = table(guide);
    for (ExpectedFinding finding : expected) {
      table.row(
          finding.rule(),
          finding.message(),
          places(finding.counts()),
          finding.count(),
          finding.explanation());
    }
  }

  private void writeOwn(WordDocument guide) {
    if (counts.isEmpty()) {
      guide.paragraph("The checks found nothing.");
      return;
    }
    Map<String, Text> explanations = new HashMap<>();
    expected.forEach(each -> explanations.put(each.rule(), new Text(each.explanation(), "")));
    for (TableRow row : wordings.values()) {
      String request = row.get("open").isEmpty() ? "" : "say why, or correct the source";
      explanations.put(row.get("code"), new Text(row.get("explanation"), request));
    }
    Text unexplained =
        new Text("No value was altered to meet this rule.", "say why, or correct the source");
    guide.paragraph(
        "The checks gave these findings. A term that is outside its codelist counts once for each variable, however many records have it.");
    Table table = table(guide);
    counts.forEach(
        (kind, places) ->
            table.row(
                kind.code() + " (" + kind.severity().code() + ")",
                kind.message(),
                places(places),
                places.values().stream().mapToLong(Long::longValue).sum(),
                explanations.getOrDefault(kind.code(), unexplained)));
  }

  private static Table table(WordDocument guide) {
    return guide.table(
        List.of("Rule", "Message", "Where", "Count", "Explanation"), 16, 24, 20, 8, 32);
  }

  private static String places(Map<String, Long> counts) {
    return counts.size() == 1 || counts.values().stream().allMatch(count -> count == 1)
        ? String.join(", ", counts.keySet())
        : counts.entrySet().stream()
            .map(place -> place.getKey() + " (" + WordDocument.number(place.getValue()) + ")")
            .collect(Collectors.joining(", "));
  }
}
