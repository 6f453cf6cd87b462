package org.dm1bridge.core.tabular;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.dm1bridge.core.tabular.convert.LinkConverter;
import org.jspecify.annotations.Nullable;

/**
 * A compiled mapping table: one REDCap form or CDISC domain. Immutable. docs/mappings.md describes
 * the file.
 */
public final class MappingTable {
  /**
   * What differs between one adapter's tables and another's.
   *
   * @param extraHeaders the further columns that its files may have
   * @param columnName brings a name in the column column to the adapter's case
   */
  public record Dialect(
      ConverterRegistry converters, List<String> extraHeaders, UnaryOperator<String> columnName) {}

  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final String name;
  private final List<TableRow> rows;
  private final Map<String, List<TableRow>> byColumn = new LinkedHashMap<>();
  private final List<ResourceSlot> slots;

  /** By column, the slots that tie it to an element in both directions. */
  private final Map<String, Set<String>> twoWaySlots = new HashMap<>();

  private final Set<MappingRule> makers = Collections.newSetFromMap(new IdentityHashMap<>());

  private MappingTable(
      String name, List<TableRow> rows, List<ResourceSlot> slots, Dialect dialect) {
    this.name = name;
    this.rows = List.copyOf(rows);
    this.slots = List.copyOf(slots);
    for (TableRow row : rows) {
      byColumn
          .computeIfAbsent(dialect.columnName().apply(row.get("column")), key -> new ArrayList<>())
          .add(row);
    }
    byColumn.remove("");

    for (ResourceSlot slot : slots) {
      for (MappingRule rule : slot.columns) {
        if (rule.path() != null && rule.direction() == Direction.BOTH) {

          twoWaySlots.computeIfAbsent(rule.column(), column -> new HashSet<>()).add(slot.name);
        }
      }
    }
    slots.forEach(slot -> makers.addAll(makersOf(slot)));
  }

  /** The rules of the columns that no other slot shares; all, if it has none or has conditions. */
  private List<MappingRule> makersOf(ResourceSlot slot) {
    List<MappingRule> writing = new ArrayList<>();
    List<MappingRule> own = new ArrayList<>();
    for (MappingRule rule : slot.rules) {
      if (rule.converter() != null && rule.direction().writes()) {
        writing.add(rule);
        Set<String> slotsOfColumn = twoWaySlots.get(rule.column());
        if (slotsOfColumn == null
            || (rule.direction() == Direction.BOTH && slotsOfColumn.size() == 1)) {
          own.add(rule);
        }
      }
    }
    boolean guarded =
        slot.guards.stream().anyMatch(guard -> guard.when() != null)
            || slot.columns.stream().anyMatch(MappingRule::isColumnConstant);
    return own.isEmpty() || guarded ? writing : own;
  }

  /**
   * Compiles a file of the mappings, such as {@code cdisc/lb.csv}. Where the study has a file of
   * the same name, its rows replace the built-in rows for the same columns and join the rest.
   *
   * @throws BridgeException that lists every mistake with its file, line and column
   */
  public static MappingTable load(String file, Terminology terminology, Dialect dialect) {
    return compile(nameOf(file), rowsOf(file, terminology.files()), terminology, dialect);
  }

  /** A file's name without its folder and ending. */
  public static String nameOf(String file) {
    return file.substring(file.lastIndexOf('/') + 1, file.lastIndexOf('.'));
  }

  /** The words of a cell that lists several. */
  public static List<String> words(String cell) {
    return cell.isEmpty() ? List.of() : List.of(SPACES.split(cell, -1));
  }

  /** The enum constant that a cell spells in lower case with hyphens, as in {@code from-fhir}. */
  public static <T> T choose(String what, String cell, List<T> options, Function<T, String> name) {
    return Names.choose(
        what, cell, options, name.andThen(text -> text.toLowerCase(Locale.ROOT).replace('_', '-')));
  }

  /** The rows that {@link #load} would compile. */
  public static List<TableRow> rowsOf(String file, MappingFiles files) {
    return Overlay.of(files, file).rows(MappingTable::overlayKey);
  }

  /** A study's row replaces the rows of its column, or else the constants of its element. */
  static String overlayKey(TableRow row) {
    return row.get("column").isEmpty()
        ? row.get("resource") + " " + row.get("path")
        : row.get("column").toLowerCase(Locale.ROOT);
  }

  /** Compiles rows that are already read. */
  public static MappingTable compile(
      String name, List<TableRow> rows, Terminology terminology, Dialect dialect) {
    TableMistakes mistakes = new TableMistakes();
    List<ResourceSlot> slots = new TableCompiler(rows, terminology, dialect).slots(mistakes);
    mistakes.throwIfAny();
    return new MappingTable(name, rows, slots, dialect);
  }

  public String name() {
    return name;
  }

  /** The rows as they stand in the file, those without a resource too. */
  public List<TableRow> rows() {
    return rows;
  }

  /** The columns that the rows name, in the order of their first rows. */
  public List<String> columns() {
    return List.copyOf(byColumn.keySet());
  }

  public List<TableRow> rowsOf(String column) {
    return byColumn.getOrDefault(column, List.of());
  }

  /** The table's resources, in the order of their first rows. */
  public List<ResourceSlot> slots() {
    return slots;
  }

  public @Nullable ResourceSlot slot(String slotName) {
    return slots.stream().filter(slot -> slot.name.equals(slotName)).findFirst().orElse(null);
  }

  /** Whether it refers to resources of other tables, which must then be written first. */
  public boolean hasLinks() {
    return slots.stream()
        .flatMap(slot -> slot.rules.stream())
        .anyMatch(rule -> rule.converter() instanceof LinkConverter);
  }

  boolean isTwoWay(String column) {
    return twoWaySlots.containsKey(column);
  }

  /** Whether a value for this rule is reason to make its slot's resource. */
  boolean makesResource(MappingRule rule) {
    return makers.contains(rule);
  }

  /** Tells a record which elements a column's cell would have filled, had it not been withheld. */
  public void noteWithheld(String column, SourceValue cell, RowOrigin row, SubjectRecord record) {
    for (ResourceSlot slot : slots()) {
      for (MappingRule rule : slot.columns) {
        if (rule.column().equals(column) && rule.path() != null && rule.direction().writes()) {
          String element = rule.path().segments().get(0).name();
          record.withheld().addElement(row.withSlot(slot.name()), slot.type(), element, cell);
        }
      }
    }
  }
}
