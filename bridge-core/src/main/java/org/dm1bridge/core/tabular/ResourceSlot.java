package org.dm1bridge.core.tabular;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.convert.Converter;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * One resource of a mapping table, such as {@code Observation:phenotype}, with the rows that serve
 * it. {@link RowWriter} makes such resources from a row, and {@link #read} makes rows from one.
 */
public final class ResourceSlot {
  final String name;
  final ElementType type;
  final @Nullable ElementPath each;
  final @Nullable ElementPath subject;
  final List<MappingRule> rules;

  /** Rows with neither column nor path: conditions of the whole slot. */
  final List<MappingRule> guards;

  /** Rows with a path and no column. */
  final List<MappingRule> fixed;

  /** Those of them whose constant every resource of the slot has on the way out. */
  private final List<MappingRule> required;

  /** Rows with a column. */
  final List<MappingRule> columns;

  /** A row that reads a column, with a number that the column's rows share. */
  record Reader(MappingRule rule, int column, List<MappingRule> implied) {}

  final Reader[] readers;
  final Reader[] defaults;

  ResourceSlot(
      String name,
      ElementType type,
      @Nullable ElementPath each,
      @Nullable ElementPath subject,
      List<MappingRule> rules) {
    this.name = name;
    this.type = type;
    this.each = each;
    this.subject = subject;
    this.rules = List.copyOf(rules);
    guards = rules.stream().filter(rule -> rule.column().isEmpty() && rule.path() == null).toList();
    fixed = rules.stream().filter(rule -> rule.column().isEmpty() && rule.path() != null).toList();
    required =
        fixed.stream()
            .filter(
                rule -> rule.literal() != null && rule.when() == null && rule.direction().reads())
            .toList();
    columns = rules.stream().filter(rule -> !rule.column().isEmpty()).toList();
    readers = readers(Direction::reads);
    defaults = readers(direction -> direction == Direction.DEFAULT);
  }

  private Reader[] readers(Predicate<Direction> wanted) {
    Map<String, Integer> numbers = new HashMap<>();
    Map<String, List<MappingRule>> implied = new HashMap<>();
    List<Reader> found = new ArrayList<>();
    for (MappingRule rule : columns) {
      numbers.putIfAbsent(rule.column(), numbers.size());
      List<MappingRule> ofColumn =
          implied.computeIfAbsent(rule.column(), column -> new ArrayList<>(0));
      if (rule.direction() == Direction.IMPLIED) {
        ofColumn.add(rule);
      }
      if (wanted.test(rule.direction())) {
        found.add(new Reader(rule, numbers.getOrDefault(rule.column(), 0), ofColumn));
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

  public List<MappingRule> rules() {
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
    for (MappingRule guard : guards) {
      if (guard.direction() == Direction.FROM_FHIR || !guard.appliesTo(cells)) {
        return false;
      }
    }
    for (MappingRule rule : columns) {
      if (rule.isColumnConstant()
          && rule.where() == null
          && !rule.value().equals(cells.apply(rule.column()))) {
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
    PathScope scope = new PathScope(record, null);
    for (MappingRule rule : required) {
      if (!rule.isMetBy(resource, scope)) {
        return false;
      }
    }
    for (MappingRule guard : guards) {
      if (guard.direction() == Direction.TO_FHIR || !guard.appliesTo(resource, scope)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a resource that this slot made has since been given another code or unit than the
   * slot's constant.
   */
  public boolean contradicts(Resource resource, SubjectRecord record) {
    PathScope scope = new PathScope(record, null);
    for (MappingRule rule : required) {
      if (rule.direction() == Direction.BOTH
          && !Objects.requireNonNull(rule.path()).select(resource, scope).isEmpty()
          && !rule.isMetBy(resource, scope)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Tells the ledger of the elements that only repeat a constant of the slot, such as a form's one
   * gene.
   */
  public void excuseConstants(Resource resource, SubjectRecord record) {
    PathScope scope = new PathScope(record, null);
    for (MappingRule rule : fixed) {
      if (rule.literal() != null && rule.isMetBy(resource, scope)) {
        Objects.requireNonNull(rule.path())
            .select(resource, scope)
            .forEach(element -> record.ledger().excuse(resource, element));
      }
    }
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
  public List<Map<String, TargetCell>> read(
      Resource resource, SubjectRecord record, Study study, Reading reading, boolean withDefaults) {
    Converter.Context context = new Converter.Context(record, study, resource, column -> "");
    if (each == null) {
      return List.of(new RowReader(this, context, null, reading).read(withDefaults));
    }
    List<Map<String, TargetCell>> rows = new ArrayList<>();
    for (Base item : each.select(resource, context.scope())) {
      rows.add(new RowReader(this, context, item, reading).read(withDefaults));
    }
    return rows;
  }
}
