package org.dm1bridge.core.internal.mapping;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.internal.hub.SubjectRecord;
import org.dm1bridge.core.internal.path.ElementPath;
import org.dm1bridge.core.internal.path.ElementType;
import org.dm1bridge.core.internal.path.Literal;
import org.dm1bridge.core.internal.path.Scope;
import org.dm1bridge.core.internal.study.Study;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * One resource of a mapping table, such as {@code Observation:phenotype}, with the rows that serve
 * it. {@link RowWriter} makes such resources from a row, and {@link #read} makes rows from one.
 */
public final class Slot {
  final String name;
  final ElementType type;
  final @Nullable ElementPath each;
  final @Nullable ElementPath subject;
  final List<Rule> rules;

  /** Rows with neither column nor path: conditions of the whole slot. */
  final List<Rule> guards;

  /** Rows with a path and no column. */
  final List<Rule> fixed;

  /** Rows with a column. */
  final List<Rule> columns;

  /** A row that reads a column, with a number that the column's rows share. */
  record Reader(Rule rule, int column, List<Rule> implied) {}

  final Reader[] readers;
  final Reader[] defaults;

  Slot(
      String name,
      ElementType type,
      @Nullable ElementPath each,
      @Nullable ElementPath subject,
      List<Rule> rules) {
    this.name = name;
    this.type = type;
    this.each = each;
    this.subject = subject;
    this.rules = List.copyOf(rules);
    guards = rules.stream().filter(rule -> rule.column.isEmpty() && rule.path == null).toList();
    fixed = rules.stream().filter(rule -> rule.column.isEmpty() && rule.path != null).toList();
    columns = rules.stream().filter(rule -> !rule.column.isEmpty()).toList();
    readers = readers(Direction::reads);
    defaults = readers(direction -> direction == Direction.DEFAULT);
  }

  private Reader[] readers(Predicate<Direction> wanted) {
    Map<String, Integer> numbers = new HashMap<>();
    Map<String, List<Rule>> implied = new HashMap<>();
    List<Reader> found = new ArrayList<>();
    for (Rule rule : columns) {
      numbers.putIfAbsent(rule.column, numbers.size());
      List<Rule> ofColumn = implied.computeIfAbsent(rule.column, column -> new ArrayList<>(0));
      if (rule.direction == Direction.IMPLIED) {
        ofColumn.add(rule);
      }
      if (wanted.test(rule.direction)) {
        found.add(new Reader(rule, numbers.getOrDefault(rule.column, 0), ofColumn));
      }
    }
    return found.toArray(new Reader[0]);
  }

  /** The name in the table's resource column. */
  public String name() {
    return name;
  }

  /** The resource type. */
  public String type() {
    return type.name();
  }

  public List<Rule> rules() {
    return rules;
  }

  /**
   * Whether a table row is one of this slot's: it meets the conditions and has the column
   * constants.
   */
  public boolean accepts(UnaryOperator<String> cells) {
    if (each != null) {
      return false;
    }
    for (Rule guard : guards) {
      if (guard.direction == Direction.FROM_FHIR || !guard.appliesTo(cells)) {
        return false;
      }
    }
    for (Rule rule : columns) {
      if (rule.path == null
          && rule.direction == Direction.BOTH
          && !rule.value.isEmpty()
          && rule.where == null
          && !rule.value.equals(cells.apply(rule.column))) {
        return false;
      }
    }
    return true;
  }

  /** Whether a resource is one of this slot's: it meets the conditions and has the constants. */
  public boolean matches(Resource resource, SubjectRecord record) {
    if (!resource.fhirType().equals(type.name())) {
      return false;
    }
    Scope scope = new Scope(record, null);
    for (Rule rule : fixed) {
      if (rule.literal != null
          && rule.direction.reads()
          && rule.when == null
          && !has(resource, rule, rule.literal, scope)) {
        return false;
      }
    }
    for (Rule guard : guards) {
      if (guard.direction == Direction.TO_FHIR || !guard.appliesTo(resource, scope)) {
        return false;
      }
    }
    return true;
  }

  private static boolean has(Resource resource, Rule rule, Literal literal, Scope scope) {
    for (Base element : Objects.requireNonNull(rule.path).select(resource, scope)) {
      if (literal.matches(element)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a resource that this slot made has since been given another code or unit than the
   * slot's constant.
   */
  public boolean contradicts(Resource resource, SubjectRecord record) {
    Scope scope = new Scope(record, null);
    return fixed.stream()
        .anyMatch(
            rule ->
                rule.literal != null
                    && rule.direction == Direction.BOTH
                    && rule.when == null
                    && !Objects.requireNonNull(rule.path).select(resource, scope).isEmpty()
                    && !has(resource, rule, rule.literal, scope));
  }

  /** How a target reads resources. */
  public enum Reading {
    /** An element may fill any number of columns, as a result fills --ORRES and --STRESC. */
    SHARED,
    /**
     * An element fills one column, and what the product derived fills none: the row is to equal its
     * source.
     */
    EXACT
  }

  /**
   * The rows that a resource gives, each a map from column to cell: one row, or one for each
   * element that the slot's {@code each} path selects.
   *
   * @param withDefaults whether to fill blank columns that have a default
   */
  public List<Map<String, Cell>> read(
      Resource resource, SubjectRecord record, Study study, Reading reading, boolean withDefaults) {
    Converter.Context context = new Converter.Context(record, study, resource, column -> "");
    if (each == null) {
      return List.of(
          new RowReader(this, context, new Scope(record, null), reading).read(withDefaults));
    }
    List<Map<String, Cell>> rows = new ArrayList<>();
    for (Base item : each.select(resource, new Scope(record, null))) {
      rows.add(new RowReader(this, context, new Scope(record, item), reading).read(withDefaults));
    }
    return rows;
  }
}
