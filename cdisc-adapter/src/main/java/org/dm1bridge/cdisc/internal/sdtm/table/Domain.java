package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.convert.SdtmConverters;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.NameIndex;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.TableLoader;
import org.dm1bridge.core.tabular.route.TargetTable;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** One compiled domain table. Immutable. */
public final class Domain {
  private static final List<String> HEADERS =
      Stream.concat(TargetTable.HEADERS.stream(), Stream.of("label", "derive")).toList();
  private static final List<String> PREFIXED = List.of("column", "when", "codes");

  private final Dataset template;
  private final TargetTable table;
  private final List<Variable> variables;

  private final NameIndex<List<Variable>> byDerivation;
  private final NameIndex<Integer> byPosition;
  private final boolean findings;

  private final String topic;
  private final String supplement;
  private final String rowKey;

  /**
   * Compiles the table of a domain.
   *
   * @param methods each derivation's name, with its words for define.xml
   */
  Domain(String file, Terminology terminology, LookupTables lookups, Map<String, String> methods) {
    String name = MappingTable.nameOf(file).toUpperCase(Locale.ROOT);
    String prefix = name.length() == 4 ? name.substring(2) : name;
    List<TableRow> rows =
        new TableLoader(terminology.files(), DomainTables.FOLDER, withPrefix(prefix)).rows(file);
    Dataset standard = template(name, file, rows);
    MappingTable.Dialect dialect =
        new MappingTable.Dialect(
            SdtmConverters.of(name, lookups), HEADERS, column -> column.toUpperCase(Locale.ROOT));
    MappingTable mapping = MappingTable.compile(name, rows, terminology, dialect);
    Map<String, Integer> positions = standard.positions();
    variables = new VariableCompiler(standard, positions, mapping, methods).variables();
    List<Column> columns = new ArrayList<>(standard.columns());

    for (Variable variable : variables) {

      if (variable.position() >= 0) {
        columns.set(variable.position(), variable.column());
      }
    }

    byPosition = new NameIndex<>(positions);
    template = standard.with(columns, Rows.NONE);
    findings = template.observationClass().startsWith("Findings");
    supplement = (name.length() == 4 ? "SQ" : "SUPP") + name;
    rowKey =
        positions.containsKey(prefix + "SEQ")
            ? (prefix + "SEQ").intern()
            : name.equals("SV") ? "VISITNUM" : "";
    byDerivation =
        new NameIndex<>(variables.stream().collect(Collectors.groupingBy(Variable::derivation)));
    topic =
        columns.stream()
            .filter(column -> column.role().equals("Topic"))
            .map(Column::name)
            .findFirst()
            .orElse("");
    table =
        new TargetTable(
            mapping,
            variables.stream().map(Variable::name).toList(),
            column -> column.startsWith(prefix) ? "--" + column.substring(prefix.length()) : column,
            SdtmMode.all());
  }

  /** Puts the domain's prefix for -- in the cells that name variables. */
  private static BiFunction<TableRow, String, String> withPrefix(String prefix) {
    return (row, header) ->
        (PREFIXED.contains(header) || (header.equals("value") && !row.get("derive").isEmpty()))
            ? row.get(header).replace("--", prefix)
            : row.get(header);
  }

  /** A sponsor's own domain names its class and label in the row of DOMAIN. */
  private static Dataset template(String name, String file, List<TableRow> rows) {
    Dataset standard = Sdtmig.template(name);
    if (standard != null
        && standard.has("DOMAIN")
        && (standard.has("USUBJID") || standard.has("APID"))) {
      String label =
          standard.label().length() > TestCodeTable.LONGEST_NAME
              ? standard.label().replace("Associated Persons", "AP")
              : standard.label();
      List<String> keys = standard.keys();
      String kind = standard.observationClass();
      return new Dataset(
          name, label, kind, standard.structure(), keys, standard.columns(), Rows.NONE, "");
    }
    TableRow about =
        rows.stream()
            .filter(row -> row.get("column").equalsIgnoreCase("DOMAIN"))
            .findFirst()
            .orElse(null);
    if (about == null || standard != null || !name.matches("[A-Z][A-Z0-9]")) {
      throw TableMistakes.of(
          "%s: SDTMIG %s has no subject domain of this name. A domain of your own has a name of two letters, and a row for the column DOMAIN with its label, and its class as the value."
              .formatted(file, Sdtmig.VERSION));
    }
    List<String> classes = List.of("Findings", "Events", "Interventions");
    String kind =
        classes.stream().filter(about.get("value")::equalsIgnoreCase).findFirst().orElse("");
    if (kind.isEmpty()) {
      throw about.mistake("value", "the class is one of " + String.join(", ", classes) + ".");
    }
    List<Column> columns = Sdtmig.custom(name, kind).columns();
    String structure = "One record per observation per subject";
    List<String> keys = List.of("STUDYID", "USUBJID", name + "SEQ");
    return new Dataset(
        name, VariableCompiler.label(about), kind, structure, keys, columns, Rows.NONE, "");
  }

  public String name() {
    return template.name();
  }

  /** Its dataset without rows, with every variable that the standard allows. */
  public Dataset template() {
    return template;
  }

  /** The name of the dataset of its supplemental qualifiers. */
  public String supplement() {
    return supplement;
  }

  /** The engine's table, whose columns are the {@link #variables}. */
  public TargetTable table() {
    return table;
  }

  public List<Variable> variables() {
    return variables;
  }

  /** The table's column of this name, in which -- may stand for the prefix, or null. */
  public @Nullable Variable variable(String name) {
    int index = table.indexOf(name);
    return index < 0 ? null : variables.get(index);
  }

  /** The place of a variable in the dataset, or -1 if the standard does not allow it there. */
  public int position(String name) {
    Integer position = byPosition.get(name);
    return position == null ? -1 : position;
  }

  public NameIndex<Integer> positions() {
    return byPosition;
  }

  /** The columns that a function derives; with "", those that none does. */
  public List<Variable> derivedBy(String derivation) {
    List<Variable> derived = byDerivation.get(derivation);
    return derived == null ? List.of() : derived;
  }

  /** The variable that says what a row is about, such as LBTESTCD. */
  public String topic() {
    return topic;
  }

  /** The variable that tells a subject's rows apart, or "" in DM. */
  public String rowKey() {
    return rowKey;
  }

  public boolean isFindings() {
    return findings;
  }

  @Override
  public String toString() {
    return name();
  }
}
