package org.dm1bridge.core.tabular;

import static org.dm1bridge.core.spi.table.TableMistakes.inCell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.convert.Converter;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.Literal;
import org.dm1bridge.core.tabular.path.PathParser;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a mapping table into slots, and collects every mistake in one pass. */
final class TableCompiler {
  private static final List<String> HEADERS =
      MappingTable.words("column resource path convert codes value when where direction note");
  private static final String EACH = "each";

  private final List<TableRow> rows;
  private final Terminology terminology;
  private final MappingTable.Dialect dialect;
  private final Set<String> slotNames = new LinkedHashSet<>();
  private final Set<String> columnNames = new HashSet<>();

  TableCompiler(List<TableRow> rows, Terminology terminology, MappingTable.Dialect dialect) {
    this.rows = rows;
    this.terminology = terminology;
    this.dialect = dialect;
  }

  /** The slots, without the rows that have a mistake. Those are added to the mistakes. */
  List<ResourceSlot> slots(TableMistakes mistakes) {
    for (TableRow row : rows) {
      mistakes.collect(() -> checkShape(row));
      columnNames.add(column(row));
      resources(row).stream().filter(name -> !name.endsWith("*")).forEach(slotNames::add);
    }
    List<ResourceSlot> slots = new ArrayList<>();
    for (String name : slotNames) {
      mistakes.collect(() -> slots.add(slot(name, mistakes)));
    }

    return slots;
  }

  private void checkShape(TableRow row) {
    List<String> known = Stream.concat(HEADERS.stream(), dialect.extraHeaders().stream()).toList();
    for (String header : row.columns().keySet()) {
      if (!header.isEmpty() && !known.contains(header)) {
        throw TableMistakes.of(
            "%s:1, column %s: a mapping table has no such column.%s"
                .formatted(row.file(), header, Names.didYouMean(header, known)));
      }
    }
    if (row.get("resource").isEmpty() && !row.get("path").isEmpty()) {
      throw row.mistake("resource", "name the resource that this path starts from.");
    }
  }

  private String column(TableRow row) {
    return dialect.columnName().apply(row.get("column"));
  }

  private static List<String> resources(TableRow row) {
    return MappingTable.words(row.get("resource"));
  }

  private static boolean serves(TableRow row, String slot) {
    return resources(row).stream()
        .anyMatch(
            name ->
                name.endsWith("*")
                    ? (slot + ":").startsWith(name.substring(0, name.length() - 1))
                    : name.equals(slot));
  }

  private ResourceSlot slot(String name, TableMistakes mistakes) {
    List<TableRow> own = rows.stream().filter(row -> serves(row, name)).toList();
    TableRow first =
        own.stream().filter(row -> resources(row).contains(name)).findFirst().orElseThrow();
    ElementType type = inCell(first, "resource", () -> resourceType(name));
    TableRow eachRow =
        own.stream().filter(row -> row.get("convert").equals(EACH)).findFirst().orElse(null);
    ElementPath each = eachRow == null ? null : path(eachRow, type, null);
    List<MappingRule> rules = new ArrayList<>();
    for (TableRow row : own) {
      if (!row.get("convert").equals(EACH)) {
        mistakes.collect(() -> rules.add(rule(row, type, each == null ? null : each.type())));
      }
    }
    return new ResourceSlot(name, type, each, subjectOf(type), rules);
  }

  private static ElementType resourceType(String slot) {
    ElementType type = ElementType.ofResource(slot.split(":", 2)[0]);
    if (!type.is(DomainResource.class) || slot.contains("/")) {
      throw TableMistakes.of("\"" + slot + "\" cannot hold a table's row.");
    }
    return type;
  }

  /** The element by which resources of a type refer to their patient, or null. */
  private @Nullable ElementPath subjectOf(ElementType type) {
    String name = type.hasChild("subject") ? "subject" : "patient";
    ElementPath path = type.hasChild(name) ? PathParser.path(name, type, null, terminology) : null;
    return path != null && path.type().is(Reference.class) ? path : null;
  }

  private ElementPath path(TableRow row, ElementType root, @Nullable ElementType each) {
    return inCell(row, "path", () -> PathParser.path(row.get("path"), root, each, terminology));
  }

  private MappingRule rule(TableRow row, ElementType root, @Nullable ElementType each) {
    Direction direction = inCell(row, "direction", () -> Direction.of(row.get("direction")));
    CellCondition when =
        row.get("when").isEmpty()
            ? null
            : inCell(row, "when", () -> cellCondition(row.get("when")));
    String condition = row.get("where");
    ElementCondition where =
        condition.isEmpty()
            ? null
            : inCell(row, "where", () -> PathParser.criterion(condition, root, each, terminology));
    ElementPath path = row.get("path").isEmpty() ? null : path(row, root, each);
    String column = column(row).intern();
    String value = row.get("value");
    Converter converter = null;
    Literal literal = null;
    if (path == null) {
      if (!row.get("convert").isEmpty()) {
        throw row.mistake("path", "name the element that this row converts.");
      }
    } else if (!path.isWritable()
        && direction.writes()
        && (direction != Direction.IMPLIED || each == null)) {
      // Nothing is written at %each, so there an implied row only checks.
      throw row.mistake(
          "path",
          "this path can be read but not written. Add ofType() to a choice, keep where() to = and \"and\", or set the direction to from-fhir.");
    } else if (column.isEmpty() && row.get("convert").isEmpty()) {
      literal = inCell(row, "value", () -> Optional.ofNullable(constant(value, path))).orElse(null);
    } else {
      if (column.isEmpty()) {
        inCell(row, "value", () -> knownColumns(List.of(value.split("\\s+", -1))));
      } else if (direction == Direction.DEFAULT || !value.isEmpty()) {
        throw row.mistake(
            "value", "a constant is for a column or for a path, and this row has both.");
      }
      converter = converter(row, path, direction);
    }
    return new MappingRule(row, column, value, direction, path, when, where, converter, literal);
  }

  /** The constant, or null for a reference to another slot. */
  private @Nullable Literal constant(String value, ElementPath path) {
    if (value.isEmpty()) {
      throw TableMistakes.of("give this row a column, or a constant value.");
    }
    if (!path.type().is(Reference.class)) {
      return Literal.of(value, path.type(), terminology.systems());
    }
    if (!value.equals("Patient") && !slotNames.contains(value)) {
      throw TableMistakes.unknown(value, "a resource of this table", slotNames);
    }
    return null;
  }

  private Converter converter(TableRow row, ElementPath path, Direction direction) {
    String codes = row.get("codes");
    String name =
        row.get("convert").isEmpty()
            ? ConverterRegistry.usual(path.type(), codes)
            : row.get("convert");
    Converter.Factory factory = inCell(row, "convert", () -> dialect.converters().named(name));
    Converter.Arguments arguments = new Converter.Arguments(path.type(), codes, terminology);
    Converter converter =
        inCell(row, codes.isEmpty() ? "convert" : "codes", () -> factory.create(arguments));
    if (direction.writes() && !converter.canWrite()) {
      throw row.mistake(
          "direction", "the converter " + name + " only reads. Set the direction to from-fhir.");
    }
    return converter;
  }

  private CellCondition cellCondition(String text) {
    CellCondition condition = new CellCondition(text);
    knownColumns(condition.columns());
    return condition;
  }

  private Collection<String> knownColumns(Collection<String> names) {
    for (String name : names) {
      if (!columnNames.contains(name)) {
        throw TableMistakes.unknown(name, "a column of this table", columnNames);
      }
    }
    return names;
  }
}
