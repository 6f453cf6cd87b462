package org.dm1bridge.app.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.dm1bridge.app.Cli;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SelectorTable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The join of the tables, held against where a conversion really puts the sample's values. */
class CrosswalkTest {
  private static final Path SAMPLE = Needs.project("samples/registry");

  @Test
  void itAgreesWithTheLedger(@TempDir Path out) {
    Map<String, Set<String>> reached = new TreeMap<>();
    for (Map<String, String> line :
        Cli.convert(SAMPLE, "sdtm", out, "--format", "csv", "--ledger").rows("report/ledger.csv")) {
      if ("records.csv".equals(line.get("file")) && !line.getOrDefault("variable", "").isEmpty()) {
        reached
            .computeIfAbsent(line.getOrDefault("field", ""), field -> new HashSet<>())
            .add(line.get("dataset") + "." + line.get("variable"));
      }
    }
    Terminology terminology = new Terminology(new MappingFiles(null));
    Set<Crosswalk.Link> links = Crosswalk.of(terminology).links();
    Set<String> unexplained = new HashSet<>(reached.keySet());
    links.stream()
        .filter(link -> reached.getOrDefault(link.field(), Set.of()).contains(link.variable()))
        .forEach(link -> unexplained.remove(link.field()));

    assertThat(reached).hasSizeGreaterThan(150);
    assertThat(links)
        .filteredOn(link -> link.way() == Crosswalk.Way.FILLS && reached.containsKey(link.field()))
        .as("a field is never sure to fill a domain that it did not reach")
        .allMatch(
            link ->
                reached.getOrDefault(link.field(), Set.of()).stream()
                    .anyMatch(variable -> domain(variable).equals(domain(link.variable()))));
    // A selector has no element, so its own table says where it shows.
    SelectorTable selectors = new SelectorTable(terminology);
    unexplained.removeIf(
        field ->
            selectors.placesOf(field).stream()
                .anyMatch(
                    place ->
                        reached.getOrDefault(field, Set.of()).stream()
                            .anyMatch(variable -> variable.endsWith("." + place.variable()))));
    // The ledger ties a status that goes without saying to its row's topic.
    assertThat(unexplained)
        .containsExactlyInAnyOrder(
            "measurement_status",
            "snomedct_122869004_status",
            "snomedct_305058001",
            "snomedct_309370004",
            "dm1_consent_status",
            "dm1_visit_status");
  }

  private static String domain(String variable) {
    return variable.replaceAll("^(SUPP|SQ)|\\..*", "");
  }

  @Test
  void theCrfNamesEveryElementAndField(@TempDir Path out) {
    assertThat(Cli.convert(SAMPLE, "cdash", out).text("acrf.html"))
        .doesNotContainPattern("and \\d+ more")
        .contains(
            "loinc_9279_1, loinc_2708_6, loinc_8480_6, loinc_8462_4, ncit_c25712<",
            "REDCap: implied by dm1_mirs<",
            "REDCap: dm1_ae_visit<",
            "REDCap: dm1_ae_meddra, dm1_ae_snomed<",
            "REDCap: snomedct_106221001_mondo, snomedct_106221001_omim_p<");
  }
}
