package org.dm1bridge.cdisc.internal.standard;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Column.Core;
import org.dm1bridge.cdisc.internal.dataset.Column.Origin;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/**
 * The datasets and variables of SDTMIG 3.4, with the names that derive from them: SUPP--, and AP--
 * and SQAP-- for associated persons.
 */
public final class Sdtmig {
  public static final String VERSION = "3.4";

  private static final Map<String, TableRow> DATASETS =
      StandardFiles.rows("datasets.csv").stream()
          .collect(Collectors.toMap(row -> row.get("name"), row -> row));
  private static final Map<String, List<TableRow>> VARIABLES =
      StandardFiles.rows("variables.csv").stream()
          .collect(Collectors.groupingBy(row -> row.get("dataset")));
  private static final Map<String, Dataset> TEMPLATES = new ConcurrentHashMap<>();
  private static final Set<String> ASSIGNED =
      Set.of(
          "USUBJID",
          "DOMAIN",
          "RDOMAIN",
          "IDVAR",
          "IDVARVAL",
          "QNAM",
          "QLABEL",
          "QORIG",
          "QEVAL",
          "RELTYPE",
          "RELID");

  /** The longest label that still fits XPT's 40 characters behind "Associated Persons". */
  private static final int SHORT_LABEL = 21;

  private Sdtmig() {}

  /**
   * A dataset without rows, with every variable that the guide or the model allows it, in order; or
   * null if the name is not the standard's.
   */
  public static @Nullable Dataset template(String name) {
    return TEMPLATES.computeIfAbsent(name, Sdtmig::build);
  }

  /** The template of a domain that a sponsor defined in one of the general observation classes. */
  public static Dataset custom(String domain, String observationClass) {
    boolean associated = domain.length() == 4 && domain.startsWith("AP");
    List<Column> columns =
        SdtmModel.variables(associated ? domain.substring(2) : domain, observationClass);
    Dataset custom =
        new Dataset(domain, "", observationClass, "", List.of(), columns, Rows.NONE, "");
    return associated ? forAssociatedPersons(custom) : custom;
  }

  /** A variable that the guide or the model allows in a dataset, or null. */
  public static @Nullable Column variable(String dataset, String name) {
    Dataset template = template(dataset);
    int at = template == null ? -1 : template.indexOf(name);
    return template == null || at < 0 ? null : template.columns().get(at);
  }

  /**
   * A dataset without rows, with its required and expected variables and these others, in order.
   *
   * @throws IllegalArgumentException if the standard has no such dataset or variable
   */
  public static Dataset dataset(String name, Collection<String> variables) {
    Dataset template = template(name);
    if (template == null || !variables.stream().allMatch(template::has)) {
      throw new IllegalArgumentException("SDTMIG has no " + name + " with all of " + variables);
    }
    List<Column> columns = new ArrayList<>(template.columns());
    columns.removeIf(
        column -> column.core() == Core.PERMISSIBLE && !variables.contains(column.name()));
    return template.with(columns, Rows.NONE);
  }

  /** Whether the guide itself lists the variable for the dataset, rather than the model alone. */
  public static boolean lists(String dataset, String variable) {
    return VARIABLES.getOrDefault(dataset, List.of()).stream()
        .anyMatch(row -> row.get("name").equals(variable));
  }

  private static @Nullable Dataset build(String name) {
    if (name.length() > 4 && name.startsWith("SUPP") && !DATASETS.containsKey(name)) {
      return assemble(name, "SUPPQUAL", "Supplemental Qualifiers for " + name.substring(4));
    }
    if (name.length() > 4 && name.startsWith("SQAP")) {
      return forAssociatedPersons(
          assemble(name, "SUPPQUAL", "Supplemental Qualifiers for " + name.substring(2)));
    }
    boolean associated = name.length() == 4 && name.startsWith("AP");
    String base = associated ? name.substring(2) : name;
    TableRow row = DATASETS.get(base);
    if (row == null) {
      return null;
    }
    String label = row.get("label");
    String lead = label.length() > SHORT_LABEL ? "AP " : "Associated Persons ";
    return associated
        ? forAssociatedPersons(assemble(name, base, lead + label))
        : assemble(name, base, label);
  }

  private static Dataset assemble(String name, String base, String label) {
    TableRow row = Objects.requireNonNull(DATASETS.get(base));
    List<Column> columns = new ArrayList<>();
    for (TableRow variable : VARIABLES.getOrDefault(base, List.of())) {
      String codelists = variable.get("codelists");
      columns.add(column(variable.get("name"), variable, codelists, variable.get("format")));
    }
    // Merges in the variables that only the model has, keeping the model's order.
    List<String> names = new ArrayList<>(columns.stream().map(Column::name).toList());
    int next = 0;
    for (Column column : SdtmModel.variables(base, row.get("class"))) {
      int at = names.indexOf(column.name());
      if (at < 0) {
        names.add(next, column.name());
        columns.add(next++, column);
      } else {
        next = Math.max(next, at + 1);
      }
    }
    if (row.get("class").equals("Trial Design")) {
      columns.replaceAll(
          column ->
              column.origin() == Origin.COLLECTED ? column.withOrigin(Origin.PROTOCOL) : column);
    }
    List<String> keys = words(row.get("keys"));
    return new Dataset(
        name, label, row.get("class"), row.get("structure"), keys, columns, Rows.NONE, "");
  }

  private static Dataset forAssociatedPersons(Dataset subjects) {
    List<Column> added = SdtmModel.associatedPersons();
    List<Column> columns = new ArrayList<>();
    for (Column column : subjects.columns()) {
      if (column.name().equals("USUBJID")) {
        columns.add(added.get(0).withCore(Core.REQUIRED).withOrigin(Origin.ASSIGNED));
      } else if (!column.name().equals("APID")) {
        columns.add(column);
      }
      if (!subjects.isSupplemental()
          && column.name().equals(subjects.has("--SEQ") ? subjects.prefix() + "SEQ" : "USUBJID")) {
        columns.add(added.get(1).withCore(Core.EXPECTED).withOrigin(Origin.ASSIGNED));
        columns.add(added.get(2));
        columns.add(added.get(3).withCore(Core.REQUIRED));
      }
    }
    return new Dataset(
        subjects.name(),
        subjects.label(),
        subjects.observationClass(),
        subjects.structure().replace("per subject", "per associated person"),
        subjects.keys().stream().map(key -> key.equals("USUBJID") ? "APID" : key).toList(),
        columns,
        Rows.NONE,
        "");
  }

  static Column column(String name, TableRow row, String codelists, String format) {
    Core core =
        switch (row.get("core")) {
          case "Req" -> Core.REQUIRED;
          case "Exp" -> Core.EXPECTED;
          default -> Core.PERMISSIBLE;
        };
    boolean assigned =
        ASSIGNED.contains(name) || name.endsWith("TESTCD") || format.equals("MedDRA");
    Origin origin =
        name.equals("STUDYID") ? Origin.PROTOCOL : assigned ? Origin.ASSIGNED : Origin.COLLECTED;
    Column.Type type = row.get("type").equals("Num") ? Column.Type.NUMBER : Column.Type.TEXT;
    List<String> lists = words(codelists);
    return new Column(
        name, row.get("label"), type, core, row.get("role"), lists, format, origin, "", List.of());
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
  }

  /**
   * Whether a dataset is one of ADaM, by its name and its variables. It may well have SDTM's too.
   */
  public static boolean isAnalysis(Dataset dataset) {
    return dataset.name().startsWith("AD")
        && StandardFiles.rows("analysis-variables.csv").stream()
            .anyMatch(row -> dataset.has(row.get("name")));
  }
}
