package org.dm1bridge.core.tabular.convert;

import static org.apache.commons.lang3.StringUtils.isBlank;

import com.google.common.base.Splitter;
import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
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
  private final Supplier<Map<String, String>> bySpelling;

  UnitConverter(Arguments row) {
    ConverterRegistry.require(row.type(), "a Quantity", Quantity.class);
    this.type = row.type();
    list = row.codes().isEmpty() ? null : row.list();
    systems = row.terminology().systems();
    bySpelling = Suppliers.memoize(() -> spellings(row.terminology().files()));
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
    if (!(element instanceof Quantity quantity)) {
      return null;
    }
    Text coded = isBlank(quantity.getCode()) ? null : readCode(quantity);
    return coded != null ? coded : readSpelling(quantity);
  }

  /** The choice that a unit is under another spelling, as mcg is ug. UCUM counts tablets as 1. */
  private @Nullable Text readSpelling(Quantity quantity) {
    String code = quantity.getCode();
    boolean byCode = Fhir.UCUM.equals(quantity.getSystem()) && !isBlank(code) && !code.equals("1");
    String spelling = byCode ? code : quantity.getUnit();
    return spelling == null
        ? null
        : Text.of(
            bySpelling.get().get(spelling.strip().replace('µ', 'u').replace('μ', 'u')),
            byCode ? quantity.getCodeElement() : quantity.getUnitElement());
  }

  private Map<String, String> spellings(MappingFiles files) {
    Map<String, String> values = new HashMap<>();
    if (list == null) {
      return values;
    }
    list.choices().forEach(choice -> values.putIfAbsent(choice.code(), choice.value()));
    values.remove("");
    for (TableRow row : files.rows("cdisc/lookup/units.csv")) {
      List<String> same = new ArrayList<>(List.of(row.get("ucum"), row.get("unit")));
      same.addAll(Splitter.on(' ').omitEmptyStrings().splitToList(row.get("also")));
      same.stream()
          .map(values::get)
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(value -> same.forEach(spelling -> values.putIfAbsent(spelling, value)));
    }
    return values;
  }

  private @Nullable Text readCode(Quantity quantity) {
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
