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
        .with("text", row -> new TextConverter(row.type()))
        .with("label", row -> new LabelConverter(row.type()))
        .with("country", row -> new CountryConverter(row.type()))
        .with("date", row -> new DateConverter(row.type(), false))
        .with("year-month", row -> new DateConverter(row.type(), true))
        .with("decimal", row -> new NumberConverter(row.type()))
        .with("integer", row -> new NumberConverter(row.type()))
        .with("years", row -> new YearsConverter(row.type()))
        .with("weeks-days", row -> new WeeksDaysConverter(row.type(), row.list()))
        .with("sum", row -> new SumConverter(row.type()))
        .with("code", row -> new CodeConverter(row.type(), row.list()))
        .with("term", TermConverter::new)
        .with("unit", UnitConverter::new)
        .with("frequency", FrequencyConverter::new)
        .with("course-start", row -> new CourseDateConverter(row, false))
        .with("course-end", row -> new CourseDateConverter(row, true))
        .with("link", LinkConverter::new)
        .with("site", row -> new PartyConverter(row.type(), true))
        .with("practitioner", row -> new PartyConverter(row.type(), false));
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
