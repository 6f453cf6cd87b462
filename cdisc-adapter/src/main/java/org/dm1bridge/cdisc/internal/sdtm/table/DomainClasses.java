package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.TableLoader;
import org.jspecify.annotations.Nullable;

/**
 * cdisc/lookup/domains.csv: which table of cdisc/classes serves a domain that has none of its own.
 */
final class DomainClasses {
  /** The class of a sponsor's dataset that has no topic variable. */
  static final String NO_CLASS = "Special-Purpose";

  static final List<String> GENERAL =
      List.of("Findings", "Findings About", "Events", "Interventions");

  private static final Pattern OWN_NAME = Pattern.compile("(AP)?[A-Z][A-Z0-9]");
  private static final String FOLDER = DomainTables.FOLDER + "/classes/";

  private final MappingFiles files;
  private final List<TableRow> index;

  DomainClasses(MappingFiles files) {
    this.files = files;
    index = files.rows(DomainTables.FOLDER + "/lookup/domains.csv");
    for (TableRow row : index) {
      for (String file : filesOf(row)) {
        if (files.find(file) == null) {
          throw row.mistake("table", "there is no file " + file + ".");
        }
      }
    }
  }

  private static List<String> filesOf(TableRow row) {
    return MappingTable.words(row.get("table")).stream()
        .map(name -> FOLDER + name + ".csv")
        .toList();
  }

  /** The domains whose class tables take resources of this type from any source. */
  List<String> taking(String resourceType) {
    return index.stream()
        .filter(row -> MappingTable.words(row.get("takes")).contains(resourceType))
        .flatMap(row -> MappingTable.words(row.get("domains")).stream())
        .distinct()
        .toList();
  }

  /**
   * The dataset of a domain, without rows, or null if no domain can have this name.
   *
   * @param observationClass what the input shows, or "". It counts only outside SDTMIG.
   */
  @Nullable Dataset template(String name, String observationClass) {
    Dataset standard = Sdtmig.template(name);
    if (standard != null) {
      boolean own = standard.isSupplemental() || standard.observationClass().equals("Trial Design");
      return own ? null : Domain.withShortLabel(standard);
    }
    TableRow listed = listed(name, observationClass);
    if (listed == null && (observationClass.isEmpty() || !OWN_NAME.matcher(name).matches())) {
      return null;
    }
    if (listed == null) {
      return Domain.sponsors(name, name, observationClass);
    }
    Dataset general =
        Domain.sponsors(
            name,
            listed.get("label"),
            listed.get("class").isEmpty() ? observationClass : listed.get("class"));
    return new Dataset(
        name,
        general.label(),
        general.observationClass(),
        listed.get("structure").isEmpty() ? general.structure() : listed.get("structure"),
        listed.get("keys").isEmpty() ? general.keys() : MappingTable.words(listed.get("keys")),
        general.columns(),
        general.rows(),
        general.file());
  }

  /** A sponsor may have given a listed name to a domain of another class. */
  private @Nullable TableRow listed(String name, String observationClass) {
    boolean open = observationClass.isEmpty() || observationClass.equals(NO_CLASS);
    return index.stream()
        .filter(row -> MappingTable.words(row.get("domains")).contains(name))
        .filter(
            row ->
                row.get("class").isEmpty()
                    ? !observationClass.isEmpty()
                    : open || row.get("class").equals(observationClass))
        .findFirst()
        .orElse(null);
  }

  /**
   * The rows of the table that serves a domain. There are none for an associated person's, whose
   * findings and events must not be taken for the subject's.
   */
  List<TableRow> rows(Dataset template) {
    TableRow listed = listed(template.name(), template.observationClass());
    TableRow entry =
        listed != null || template.has("APID")
            ? listed
            : index.stream()
                .filter(
                    row ->
                        row.get("domains").isEmpty()
                            && row.get("class").equals(template.observationClass()))
                .findFirst()
                .orElse(null);
    if (entry == null || entry.get("table").isEmpty()) {
      return List.of();
    }
    String category = entry.get("category");
    BiFunction<TableRow, String, String> prefixed = Domain.withPrefix(template.prefix());
    BiFunction<TableRow, String, String> cells =
        (row, header) ->
            prefixed
                .apply(row, header)
                .replace("%category", category)
                .replace("%omitted", category.substring(category.indexOf('#') + 1));
    TableLoader loader = new TableLoader(files, DomainTables.FOLDER, cells);
    return filesOf(entry).stream().flatMap(file -> loader.rows(file).stream()).toList();
  }

  /** The rows that every domain ends with. */
  List<TableRow> lastResort() {
    return new TableLoader(files, DomainTables.FOLDER, TableRow::get).rows(FOLDER + "row.csv");
  }
}
