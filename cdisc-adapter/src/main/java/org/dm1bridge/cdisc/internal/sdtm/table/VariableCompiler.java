package org.dm1bridge.cdisc.internal.sdtm.table;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Ascii;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.ResourceSlot;

/** Gathers what a table's rows say of each of its columns. */
final class VariableCompiler {

  private static final int LONGEST_LABEL = 40;

  private final Dataset standard;
  private final Map<String, Integer> positions;
  private final MappingTable mapping;
  private final Map<String, String> methods;
  private final SetMultimap<String, String> paths = LinkedHashMultimap.create();

  VariableCompiler(
      Dataset standard,
      Map<String, Integer> positions,
      MappingTable mapping,
      Map<String, String> methods) {
    this.standard = standard;
    this.positions = positions;
    this.mapping = mapping;
    this.methods = methods;
    for (ResourceSlot slot : mapping.slots()) {
      for (MappingRule rule : slot.rules()) {
        if (rule.path() != null
            && rule.direction() != Direction.TO_FHIR
            && !rule.row().get("path").startsWith("%")) {
          paths.put(rule.column(), slot.type() + "." + rule.path());
        }
      }
    }
  }

  List<Variable> variables() {

    List<Variable> variables = new ArrayList<>();
    for (String name : mapping.columns()) {
      if (!name.equals("DOMAIN")) {
        variables.add(variable(variables.size(), name, mapping.rowsOf(name)));
      }
    }
    String sequence = standard.prefix() + "SEQ";
    Integer position = positions.get(sequence);
    if (position != null && mapping.rowsOf(sequence).isEmpty()) {
      Column column =
          standard.columns().get(position).derivedBy(methods.getOrDefault("sequence", ""));
      variables.add(
          new Variable(variables.size(), position, column, "sequence", List.of(), column.method()));
    }
    if (position != null) {
      Column column = Column.of(Variable.RELATIONS, "", Column.Type.TEXT);
      variables.add(new Variable(variables.size(), -1, column, Variable.RELATIONS, List.of(), ""));
    }
    return List.copyOf(variables);
  }

  private Variable variable(int index, String name, List<TableRow> rows) {
    if (!name.startsWith("_") && !Variable.isName(name)) {
      throw rows.get(0)
          .mistake(
              "column",
              "a variable's name has up to 8 letters, digits or underscores, and starts with a letter.");
    }
    TableRow derived = first(rows, "derive");
    String derivation = derived.get("derive");
    if (!derivation.isEmpty() && !methods.containsKey(derivation)) {
      String hint = Names.didYouMean(derivation, methods.keySet());
      throw derived.mistake("derive", "there is no derivation \"" + derivation + "\"." + hint);
    }
    int position = positions.getOrDefault(name, -1);
    String label = position >= 0 || name.startsWith("_") ? "" : qualifierLabel(name, rows);
    Column column =
        position >= 0 ? standard.columns().get(position) : Column.of(name, label, Column.Type.TEXT);
    List<String> arguments =
        MappingTable.words(derived.get("resource").isEmpty() ? derived.get("value") : "");
    String method = method(name, derivation, derived).replace("--", standard.prefix());
    return new Variable(
        index,
        position,
        withOrigin(column, derivation, method, rows),
        derivation,
        arguments,
        column.origin() == Column.Origin.COLLECTED ? method : "");
  }

  private String qualifierLabel(String name, List<TableRow> rows) {
    TableRow labelled = first(rows, "label");
    if (labelled.get("label").isEmpty()) {
      throw labelled.mistake(
          "label",
          "%s is not a variable of %s, so it is a supplemental qualifier and needs a label.%s"
              .formatted(name, standard.name(), Names.didYouMean(name, positions.keySet())));
    }
    return label(labelled);
  }

  static String label(TableRow row) {
    String label = row.get("label");
    if (label.isEmpty() || label.length() > LONGEST_LABEL || !Ascii.isPlain(label)) {
      throw row.mistake("label", "give a label of up to " + LONGEST_LABEL + " ASCII characters.");
    }
    return label;
  }

  private Column withOrigin(Column plain, String derivation, String method, List<TableRow> rows) {
    Column column = plain.withFhirPaths(List.copyOf(paths.get(plain.name())));
    boolean collected =
        rows.stream()
            .filter(row -> !row.get("path").isEmpty() && !row.get("convert").equals("test"))
            .anyMatch(row -> !row.get("direction").equals("to-fhir"));
    if (collected || column.origin() != Column.Origin.COLLECTED) {
      return column;
    }

    boolean unmapped =
        derivation.isEmpty() && rows.stream().allMatch(row -> row.get("resource").isEmpty());
    return !method.isEmpty()
        ? column.derivedBy(method)
        : unmapped ? column : column.withOrigin(Column.Origin.ASSIGNED);
  }

  private String method(String name, String derivation, TableRow row) {
    List<String> order =
        MappingTable.words(row.get("value")).stream().filter(key -> !key.startsWith("_")).toList();
    if (derivation.equals("sequence") && !order.isEmpty()) {
      return "From 1 within the subject, in the order of " + String.join(", ", order) + ".";
    }
    String generic =
        name.startsWith(standard.prefix())
            ? "--" + name.substring(standard.prefix().length())
            : name;
    return Stream.of(derivation + " " + name, derivation + " " + generic, derivation)
        .filter(methods::containsKey)
        .findFirst()
        .map(methods::get)
        .orElse("");
  }

  private static TableRow first(List<TableRow> rows, String header) {
    return rows.stream().filter(row -> !row.get(header).isEmpty()).findFirst().orElse(rows.get(0));
  }
}
