package org.dm1bridge.core.tabular.convert;

import java.util.HashMap;
import java.util.Map;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.IntegerType;

/**
 * The converters that the convert column can name. Immutable; an adapter adds its own with {@link
 * #with}.
 */
public final class ConverterRegistry {
  private final Map<String, Converter.Factory> factories;

  private ConverterRegistry(Map<String, Converter.Factory> factories) {
    this.factories = factories;
  }

  /** The converters that every table has. docs/mappings.md describes them. */
  public static ConverterRegistry standard() {
    return new ConverterRegistry(Map.of())
        .with("text", (type, codes, terms) -> new TextConverter(type))
        .with("label", (type, codes, terms) -> new LabelConverter(type))
        .with("country", (type, codes, terms) -> new CountryConverter(type))
        .with("date", (type, codes, terms) -> new DateConverter(type, false))
        .with("year-month", (type, codes, terms) -> new DateConverter(type, true))
        .with("decimal", (type, codes, terms) -> new NumberConverter(type))
        .with("integer", (type, codes, terms) -> new NumberConverter(type))
        .with("years", (type, codes, terms) -> new YearsConverter(type))
        .with("weeks-days", (type, codes, terms) -> new WeeksDaysConverter(type, terms.list(codes)))
        .with("sum", (type, codes, terms) -> new SumConverter(type))
        .with("code", (type, codes, terms) -> new CodeConverter(type, terms.list(codes)))
        .with("term", TermConverter::new)
        .with("unit", UnitConverter::new)
        .with("link", LinkConverter::new)
        .with("site", (type, codes, terms) -> new PartyConverter(type, true))
        .with("practitioner", (type, codes, terms) -> new PartyConverter(type, false));
  }

  /** These converters and one more. */
  public ConverterRegistry with(String name, Converter.Factory factory) {
    Map<String, Converter.Factory> more = new HashMap<>(factories);
    more.put(name, factory);
    return new ConverterRegistry(more);
  }

  /** The name that a blank convert column stands for. */
  public static String usual(ElementType type, String codes) {
    if (!codes.isEmpty()) {
      return "code";
    }
    if (type.is(BaseDateTimeType.class)) {
      return "date";
    }
    return type.is(DecimalType.class) ? "decimal" : type.is(IntegerType.class) ? "integer" : "text";
  }

  public Converter.Factory named(String name) {
    Converter.Factory factory = factories.get(name);
    if (factory == null) {
      throw TableMistakes.of(
          "there is no converter \"" + name + "\"." + Names.didYouMean(name, factories.keySet()));
    }
    return factory;
  }

  /** Refuses a path that ends in none of these types. A choice of types passes, to be read only. */
  @SafeVarargs
  static void require(ElementType type, String wanted, Class<? extends Base>... classes) {
    boolean fits = !type.isKnown();
    for (Class<? extends Base> one : classes) {
      fits |= type.is(one);
    }
    if (!fits) {
      throw TableMistakes.of(
          "this converter needs " + wanted + ", but the path ends in " + type.name() + ".");
    }
  }
}
