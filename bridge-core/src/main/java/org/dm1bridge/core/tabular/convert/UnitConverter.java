package org.dm1bridge.core.tabular.convert;

import static org.apache.commons.lang3.StringUtils.isBlank;

import java.util.Objects;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * The unit of a Quantity. With a code list the cell is one of its values, in any spelling of an
 * ontology's term; without one it is a UCUM code. A term that has no UCUM code stays as it is, and
 * a UCUM code that the ontology lacks is spelt UCUM:code, so that no number loses its unit.
 */
final class UnitConverter implements Converter {
  private static final String UCUM_PREFIX = "UCUM:";

  private final ElementType type;
  private final boolean ontology;
  private final @Nullable CodeList list;
  private final CodeSystems systems;

  UnitConverter(Arguments row) {
    ConverterRegistry.require(row.type(), "a Quantity", Quantity.class);
    this.type = row.type();
    list = row.codes().isEmpty() ? null : row.list();
    systems = row.terminology().systems();
    ontology =
        list != null
            && list.choices().stream().anyMatch(choice -> systems.decode(choice.value()) != null);
  }

  @Override
  public @Nullable Base write(String text, Context context) throws InvalidValueException {
    Quantity quantity = (Quantity) type.create();
    if (list == null || text.startsWith(UCUM_PREFIX)) {
      String code = list == null ? text : text.substring(UCUM_PREFIX.length());
      return quantity.setUnit(code).setSystem(Fhir.UCUM).setCode(code);
    }
    CodeList.Choice choice = choice(list, text);
    if (choice != null) {
      return choice.code().isEmpty()
          ? null
          : quantity.setUnit(choice.code()).setSystem(Fhir.UCUM).setCode(choice.code());
    }
    Coding term = systems.decode(text);
    if (term == null) {
      throw new InvalidValueException(
          "unknown-unit",
          "This is not a unit of the code list %s. Correct it, or add it to that list."
              .formatted(list.name()));
    }
    return quantity.setSystem(term.getSystem()).setCode(term.getCode());
  }

  private CodeList.@Nullable Choice choice(CodeList units, String text) {
    CodeList.Choice choice = units.withValue(text);
    if (choice == null && ontology) {
      choice = units.withCode(null, text);
    }
    Coding term = choice == null ? systems.decode(text) : null;
    return term == null ? choice : units.withValue(spelling(term.getSystem(), term.getCode()));
  }

  private String spelling(String url, String code) {
    return Objects.requireNonNull(systems.withUrl(url)).encode(code);
  }

  @Override
  public @Nullable Finding doubt(String text) {
    return list == null || text.startsWith(UCUM_PREFIX) || choice(list, text) != null
        ? null
        : Finding.warning(
            "unit-without-ucum",
            "No UCUM code is known for this unit, so its own code stands. Add it to terminology/codes/%s.csv in a --mappings folder."
                .formatted(list.name()));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof Quantity quantity) || isBlank(quantity.getCode())) {
      return null;
    }
    if (!Fhir.UCUM.equals(quantity.getSystem())) {
      boolean term = list != null && systems.withUrl(quantity.getSystem()) != null;
      return term
          ? Text.of(spelling(quantity.getSystem(), quantity.getCode()), quantity.getCodeElement())
          : null;
    }
    CodeList.Choice choice = list == null ? null : list.withCode(null, quantity.getCode());
    String unlisted =
        list == null ? quantity.getCode() : ontology ? UCUM_PREFIX + quantity.getCode() : null;
    return Text.of(choice == null ? unlisted : choice.value(), quantity.getCodeElement());
  }
}
