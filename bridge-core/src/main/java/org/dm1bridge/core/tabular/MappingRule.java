package org.dm1bridge.core.tabular;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.tabular.convert.Converter;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.Literal;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * One compiled row of a mapping table, for one resource.
 *
 * @param row as it stands in its file, with any columns that an adapter adds
 * @param column the column that it ties, or "" for a constant of the resource
 * @param path the element that it ties, or null for a constant of the column
 * @param literal the constant that it writes at its path, if it is no reference
 */
public record MappingRule(
    TableRow row,
    String column,
    String value,
    Direction direction,
    @Nullable ElementPath path,
    @Nullable Predicate<UnaryOperator<String>> when,
    @Nullable ElementCondition where,
    @Nullable Converter converter,
    @Nullable Literal literal) {

  /** The converter's name as the row gives it, or "" if the element's type picks it. */
  public String convert() {
    return row.get("convert");
  }

  /** The code list, code system or other arguments of the converter. */
  public String codes() {
    return row.get("codes");
  }

  /** The choices of its code list, if its converter writes those. */
  public Collection<CodeList.Choice> choices() {
    return converter == null ? List.of() : converter.choices();
  }

  /** Whether it is a constant that a row must have in its column, and gets there on the way out. */
  boolean isColumnConstant() {
    return !column.isEmpty() && path == null && direction == Direction.BOTH && !value.isEmpty();
  }

  /** Whether a resource has the constant that the rule writes. */
  boolean isMetBy(Resource resource, PathScope scope) {
    return Objects.requireNonNull(literal)
        .matchesAny(Objects.requireNonNull(path).select(resource, scope));
  }

  boolean appliesTo(UnaryOperator<String> cells) {
    return when == null || when.test(cells);
  }

  /**
   * Whether a resource with nothing in it meets the condition, which then only shuts out the
   * unusual.
   */
  public boolean appliesAsARule(String resourceType) {
    return where == null
        || where.test(
            (Resource) ElementType.ofResource(resourceType).create(),
            new PathScope(new HubRecord(), null));
  }

  boolean appliesTo(Resource resource, PathScope scope) {
    return where == null || where.test(resource, scope);
  }

  /**
   * The element for a cell. An extension keeps the cell's spelling if reading would not give it
   * back.
   */
  @Nullable Base toElement(String text, Converter.Context context) throws InvalidValueException {
    Converter convert = Objects.requireNonNull(converter);
    Base element = convert.write(text, context);
    if (element != null && direction == Direction.BOTH && convert.keepsSpelling()) {
      Converter.Text back = plainText(element, context, source -> true);
      if (back != null && !back.text().equals(text)) {
        back.source().addExtension(Fhir.SPELLING, new StringType(text));
      }
    }
    return element;
  }

  /** The text of the first of the path's elements that gives one from a usable source. */
  Converter.@Nullable Text read(
      List<Base> selected, Converter.Context context, Predicate<Element> usable) {
    for (int i = 0; i < selected.size(); i++) {
      Converter.Text text = plainText(selected.get(i), context, usable);
      if (text != null) {
        return asSpelt(text, context);
      }
    }
    return null;
  }

  Converter.@Nullable Text plainText(
      Base element, Converter.Context context, Predicate<Element> usable) {
    Converter convert = Objects.requireNonNull(converter);
    if (convert.readsCodings() && element instanceof CodeableConcept concept) {
      for (Coding coding : concept.getCoding()) {
        Converter.Text text = plainText(coding, context, usable);
        if (text != null) {
          return text;
        }
      }
      return null;
    }
    Converter.Text text = convert.read(element, context);
    return text != null && usable.test(text.source()) ? text : null;
  }

  /** The source's own spelling, while it still means what the element holds. */
  private Converter.Text asSpelt(Converter.Text text, Converter.Context context) {
    Converter convert = Objects.requireNonNull(converter);
    String spelling = Fhir.text(text.source(), Fhir.SPELLING);
    if (spelling == null
        || !convert.keepsSpelling()
        || !convert.canWrite()
        || !Objects.requireNonNull(path).type().isKnown()) {
      return text;
    }
    try {
      Base meant = convert.write(spelling, context);
      Converter.Text plain = meant == null ? null : plainText(meant, context, source -> true);
      return plain != null && plain.text().equals(text.text())
          ? new Converter.Text(spelling, text.source())
          : text;
    } catch (InvalidValueException spelledForAnotherTable) {
      return text;
    }
  }
}
