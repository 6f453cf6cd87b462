package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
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
import org.dm1bridge.core.tabular.route.Route;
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
  private final List<Variable> derivable;

  private final NameIndex<List<Variable>> byDerivation;
  private final NameIndex<Integer> byPosition;
  private final CodeQualifiers codeQualifiers;
  private final boolean findings;

  private final String topic;
  private final String supplement;
  private final String rowKey;
  private final String occurrence;
  private final String prespecified;
  private final boolean asksOccurrence;
  private final String sequenceScope;

  /**
   * Compiles the table of a domain.
   *
   * @param standard its dataset, with every variable that it may have
   * @param methods each derivation's name, with its words for define.xml
   */
  Domain(
      Dataset standard,
      List<TableRow> rows,
      Terminology terminology,
      LookupTables lookups,
      Map<String, String> methods) {
    String name = standard.name();
    String prefix = standard.prefix();
    MappingTable.Dialect dialect =
        new MappingTable.Dialect(
            SdtmConverters.of(name, lookups), HEADERS, column -> column.toUpperCase(Locale.ROOT));
    MappingTable mapping = MappingTable.compile(name, rows, terminology, dialect);
    Map<String, Integer> positions = standard.positions();
    variables = new VariableCompiler(standard, positions, mapping, methods).variables();
    derivable = variables.stream().filter(variable -> !variable.method().isEmpty()).toList();
    List<Column> columns = new ArrayList<>(standard.columns());

    for (Variable variable : variables) {

      if (variable.position() >= 0) {
        columns.set(variable.position(), variable.column());
      }
    }

    codeQualifiers =
        new CodeQualifiers(variables, positions.keySet(), mapping, terminology.systems());
    byPosition = new NameIndex<>(positions);
    occurrence = prefix + "OCCUR";
    sequenceScope =
        !positions.containsKey("USUBJID") && positions.containsKey("APID")
            ? "APID"
            : Sdtmig.template(name) == null ? "SPDEVID" : "";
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
    prespecified = prefix + "PRESP";
    asksOccurrence = table.indexOf(occurrence) >= 0 && positions.containsKey(prefix + "SEQ");
  }

  /** Puts the domain's prefix for -- in the cells that name variables. */
  static BiFunction<TableRow, String, String> withPrefix(String prefix) {
    return (row, header) ->
        (PREFIXED.contains(header) || (header.equals("value") && !row.get("derive").isEmpty()))
            ? row.get(header).replace("--", prefix)
            : row.get(header);
  }

  /** A sponsor's own domain names its class and label in the row of DOMAIN. */
  static Dataset template(String name, String file, List<TableRow> rows) {
    Dataset standard = Sdtmig.template(name);
    if (standard != null
        && standard.has("DOMAIN")
        && (standard.has("USUBJID") || standard.has("APID"))) {
      return withShortLabel(standard);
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
    return sponsors(name, VariableCompiler.label(about), kind);
  }

  static Dataset withShortLabel(Dataset standard) {
    return standard.label().length() > TestCodeTable.LONGEST_NAME
        ? standard.named(standard.name(), standard.label().replace("Associated Persons", "AP"))
        : standard;
  }

  /** The dataset of a domain that SDTMIG lacks. */
  static Dataset sponsors(String name, String label, String observationClass) {
    Dataset custom = Sdtmig.custom(name, observationClass);
    String structure = "One record per observation per subject";
    List<String> keys =
        name.length() == 2 && custom.has("--SEQ")
            ? List.of("STUDYID", "USUBJID", name + "SEQ")
            : List.of("STUDYID", "USUBJID", "APID", "POOLID", "RSUBJID", custom.prefix() + "SEQ");
    return new Dataset(
        name, label, observationClass, structure, keys, custom.columns(), Rows.NONE, "");
  }

  /**
   * The route by which a row goes into the hub. A row that does not say that something occurred, or
   * that it did not, gets a resource that says neither.
   */
  public Route routeBack(UnaryOperator<String> cells) {
    String occurred = cells.apply(occurrence);
    Route route =
        occurred.isEmpty()
                || occurred.equals("Y")
                || (occurred.equals("N") && variable(occurrence) != null)
            ? table.routeBack(cells)
            : null;
    // A request, such as a scheduled dose, does not say that anything occurred.
    return route == null || (isUnanswered(cells) && !route.slot().type().endsWith("Request"))
        ? lastResort()
        : route;
  }

  /**
   * Whether a row asks if an event or intervention occurred, and has neither an answer nor a
   * status. A domain that has no --OCCUR, such as AE, holds only what did occur.
   */
  public boolean isUnanswered(UnaryOperator<String> cells) {
    return asksOccurrence
        && cells.apply(prespecified).equals("Y")
        && cells.apply(occurrence).isEmpty()
        && cells.apply(template.prefix() + "STAT").isEmpty();
  }

  /** Whether a route is the one for rows that no other resource fits. */
  public boolean isLastResort(Route route) {
    return route.slot().equals(lastResort().slot());
  }

  private Route lastResort() {
    return table.routes().get(table.routes().size() - 1);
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

  public CodeQualifiers codeQualifiers() {
    return codeQualifiers;
  }

  public List<Variable> variables() {
    return variables;
  }

  /** The columns that a derivation computes where the source gives no value. */
  public List<Variable> derivable() {
    return derivable;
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

  /** The variable within whose value a subject's sequence numbers are unique, or "". */
  public String sequenceScope() {
    return sequenceScope;
  }

  public boolean isFindings() {
    return findings;
  }

  @Override
  public String toString() {
    return name();
  }
}
