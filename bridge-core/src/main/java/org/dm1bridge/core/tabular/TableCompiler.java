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
      List.of(
          "column",
          "resource",
          "path",
          "convert",
          "codes",
          "value",
          "when",
          "where",
          "direction",
          "note");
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
            row.file()
                + ":1, column "
                + header
                + ": a mapping table has no such column."
                + Names.didYouMean(header, known));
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
    ElementType type =
        inCell(
            first,
            "resource",
            () -> {
              ElementType found = ElementType.ofResource(name.split(":", 2)[0]);
              if (!found.is(DomainResource.class) || name.contains("/")) {
                throw TableMistakes.of("\"" + name + "\" cannot hold a table's row.");
              }
              return found;
            });
    ElementPath each =
        own.stream()
            .filter(row -> row.get("convert").equals(EACH))
            .findFirst()
            .map(
                row ->
                    inCell(
                        row,
                        "path",
                        () -> PathParser.path(row.get("path"), type, null, terminology)))
            .orElse(null);
    List<MappingRule> rules = new ArrayList<>();
    for (TableRow row : own) {
      if (!row.get("convert").equals(EACH)) {
        mistakes.collect(() -> rules.add(rule(row, type, each == null ? null : each.type())));
      }
    }
    String link =
        type.hasChild("subject") ? "subject" : type.hasChild("patient") ? "patient" : null;
    ElementPath subject = link == null ? null : PathParser.path(link, type, null, terminology);
    return new ResourceSlot(
        name,
        type,
        each,
        subject != null && subject.type().is(Reference.class) ? subject : null,
        rules);
  }

  private MappingRule rule(TableRow row, ElementType root, @Nullable ElementType each) {
    Direction direction = inCell(row, "direction", () -> Direction.of(row.get("direction")));
    CellCondition when =
        row.get("when").isEmpty()
            ? null
            : inCell(row, "when", () -> cellCondition(row.get("when")));
    ElementCondition where =
        row.get("where").isEmpty()
            ? null
            : inCell(
                row,
                "where",
                () -> PathParser.criterion(row.get("where"), root, each, terminology));
    if (row.get("path").isEmpty()) {
      if (!row.get("convert").isEmpty()) {
        throw row.mistake("path", "name the element that this row converts.");
      }
      return new MappingRule(row, column(row), direction, null, when, where, null, null);
    }
    ElementPath path =
        inCell(row, "path", () -> PathParser.path(row.get("path"), root, each, terminology));
    // Nothing is written for each element, so there an implied row only checks.
    if (direction.writes()
        && !path.isWritable()
        && !(direction == Direction.IMPLIED && each != null)) {
      throw row.mistake(
          "path",
          "this path can be read but not written. Add ofType() to a choice, keep where() to = and \"and\", or set the direction to from-fhir.");
    }
    if (column(row).isEmpty() && row.get("convert").isEmpty()) {
      return new MappingRule(
          row,
          "",
          direction,
          path,
          when,
          where,
          null,
          inCell(row, "value", () -> Optional.ofNullable(constant(row, path))).orElse(null));
    }
    if (column(row).isEmpty()) {
      inCell(row, "value", () -> knownColumns(List.of(row.get("value").split("\\s+", -1))));
    } else if (direction == Direction.DEFAULT || !row.get("value").isEmpty()) {
      throw row.mistake(
          "value", "a constant is for a column or for a path, and this row has both.");
    }
    return new MappingRule(
        row, column(row), direction, path, when, where, converter(row, path, direction), null);
  }

  /** The constant, or null for a reference to another slot. */
  private @Nullable Literal constant(TableRow row, ElementPath path) {
    String value = row.get("value");
    if (value.isEmpty()) {
      throw TableMistakes.of("give this row a column, or a constant value.");
    }
    if (!path.type().is(Reference.class)) {
      return Literal.of(value, path.type(), terminology.systems());
    }
    if (!value.equals("Patient") && !slotNames.contains(value)) {
      throw TableMistakes.of(
          "\""
              + value
              + "\" is not a resource of this table."
              + Names.didYouMean(value, slotNames));
    }
    return null;
  }

  private Converter converter(TableRow row, ElementPath path, Direction direction) {
    String name =
        row.get("convert").isEmpty()
            ? ConverterRegistry.usual(path.type(), row.get("codes"))
            : row.get("convert");
    Converter.Factory factory = inCell(row, "convert", () -> dialect.converters().named(name));
    Converter converter =
        inCell(
            row,
            row.get("codes").isEmpty() ? "convert" : "codes",
            () -> factory.create(path.type(), row.get("codes"), terminology));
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
        throw TableMistakes.of(
            "\""
                + name
                + "\" is not a column of this table."
                + Names.didYouMean(name, columnNames));
      }
    }
    return names;
  }
}
