package org.dm1bridge.app.hospital;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Output;

/** One of the shared sets of FHIR, with the SDTM rows that the ledger names for each resource. */
final class ConvertedSet {
  /**
   * A resource, and what became of it.
   *
   * @param rows its rows, each with its qualifiers, and without the domain's prefix in their names
   */
  record Outcome(
      String file,
      SourceElement resource,
      String fate,
      String reason,
      List<Map<String, String>> rows) {
    @Override
    public String toString() {
      return file + ":" + resource.line() + " " + resource.name();
    }
  }

  final List<Outcome> outcomes = new ArrayList<>();
  final Output sdtm;
  private final Map<String, List<Map<String, String>>> datasets = new HashMap<>();

  ConvertedSet(Path folder, Output sdtm) throws IOException, XMLStreamException {
    this.sdtm = sdtm;
    Map<String, List<Map<String, String>>> ledger =
        sdtm.rows("report/ledger.csv").stream()
            .collect(
                Collectors.groupingBy(
                    line -> line.get("file") + ":" + line.get("line") + " " + line.get("field")));
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        String name = file.getFileName().toString();
        for (SourceElement resource : SourceElement.read(file).resources().toList()) {
          List<Map<String, String>> lines =
              ledger.get(name + ":" + resource.line() + " " + resource.name());
          outcomes.add(
              lines == null
                  ? new Outcome(name, resource, "", "", List.of())
                  : new Outcome(
                      name,
                      resource,
                      lines.get(0).get("fate"),
                      lines.get(0).get("reason"),
                      lines.stream().flatMap(this::rowsOf).distinct().toList()));
        }
      }
    }
  }

  private Stream<Map<String, String>> rowsOf(Map<String, String> line) {
    String domain = line.get("dataset").replaceFirst("^(SUPP|SQ(?=AP))", "");
    String prefix = domain.replaceFirst("^AP", "");
    return dataset(domain).stream()
        .filter(
            row -> subjectOf(row).isEmpty() || subjectOf(row).endsWith("-" + line.get("subject")))
        .filter(row -> line.get("seq").isEmpty() || line.get("seq").equals(keyOf(row, prefix)))
        .map(row -> withQualifiers(row, domain, prefix));
  }

  private Map<String, String> withQualifiers(
      Map<String, String> row, String domain, String prefix) {
    Map<String, String> cells = new TreeMap<>();
    row.forEach((name, text) -> cells.put(name.replaceFirst("^" + prefix, "--"), text.strip()));
    for (Map<String, String> qualifier :
        dataset((domain.equals(prefix) ? "SUPP" : "SQ") + domain)) {
      if (Stream.of("USUBJID", "APID")
              .allMatch(
                  key -> !qualifier.containsKey(key) || qualifier.get(key).equals(row.get(key)))
          && qualifier.get("IDVARVAL").equals(row.getOrDefault(qualifier.get("IDVAR"), ""))) {
        cells.put(
            qualifier.get("QNAM").replaceFirst("^" + prefix, "--"), qualifier.get("QVAL").strip());
      }
    }
    return cells;
  }

  private static String subjectOf(Map<String, String> row) {
    return row.getOrDefault("USUBJID", row.getOrDefault("RSUBJID", ""));
  }

  private static String keyOf(Map<String, String> row, String prefix) {
    return row.getOrDefault(prefix + "SEQ", row.getOrDefault("VISITNUM", ""));
  }

  private List<Map<String, String>> dataset(String name) {
    return datasets.computeIfAbsent(
        name.toLowerCase(Locale.ROOT), file -> new Datasets(sdtm).rows(file));
  }
}
