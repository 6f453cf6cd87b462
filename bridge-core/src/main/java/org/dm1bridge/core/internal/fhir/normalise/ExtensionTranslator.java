package org.dm1bridge.core.internal.fhir.normalise;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.Literal;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.dm1bridge.core.tabular.path.PutResult;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CanonicalType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Moves other guides' extensions into elements, by fhir/translations.csv. Thread-safe. */
final class ExtensionTranslator {
  private static final Finding CONFLICT =
      Finding.error(
          "conflicting-extension",
          "An extension says one thing and the element that it stands for another. The element was kept. Mend it in the source.");

  /** A row. With no target it erases the primitive that it finds. */
  private record Rule(
      String guide,
      @Nullable ElementCondition where,
      ElementPath from,
      @Nullable ElementPath to,
      @Nullable Literal value,
      boolean overrules) {}

  private final Terminology terminology;
  private final Map<String, List<Rule>> byType = new ConcurrentHashMap<>();

  ExtensionTranslator(Terminology terminology) {
    this.terminology = terminology;
  }

  private List<Rule> compile(String type) {
    return terminology.files().rows("fhir/translations.csv").stream()
        .filter(row -> row.get("resource").equals(type))
        .map(this::compile)
        .toList();
  }

  private Rule compile(TableRow row) {
    String column = "from";
    try {
      ElementType root = ElementType.ofResource(row.get("resource"));
      ElementPath from =
          PathParser.path(
              row.get("from").replace("{guide}", row.get("guide")), root, null, terminology);
      column = "to";
      ElementPath to =
          row.get("to").isEmpty() ? null : PathParser.path(row.get("to"), root, null, terminology);
      if (to != null
          && !(to.isWritable()
              && (!row.get("value").isEmpty()
                  || to.type().is(from.type().create().getClass())
                  || (to.type().is(PrimitiveType.class) && from.type().is(PrimitiveType.class))))) {
        throw new BridgeException(
            "table-mistake", "what the row finds cannot be written at this path.");
      }
      column = "value";
      Literal value =
          to == null || row.get("value").isEmpty()
              ? null
              : Literal.of(row.get("value"), to.type(), terminology.systems());
      column = "where";
      ElementCondition where =
          row.get("where").isEmpty()
              ? null
              : PathParser.criterion(row.get("where"), root, null, terminology);
      return new Rule(row.get("guide"), where, from, to, value, !row.get("overrules").isEmpty());
    } catch (BridgeException e) {
      throw row.mistake(column, String.valueOf(e.getMessage()));
    }
  }

  void apply(Resource resource, List<Finding> findings) {
    List<Rule> rules = byType.computeIfAbsent(resource.fhirType(), this::compile);
    List<String> claims = new ArrayList<>();
    Elements.extensions(resource)
        .forEach(extension -> claims.add(String.valueOf(extension.getUrl())));
    for (CanonicalType profile : resource.getMeta().getProfile()) {
      claims.add(String.valueOf(profile.getValue()));
    }
    if (claims.stream().allMatch(url -> url.startsWith(Fhir.BASE))
        && rules.stream().noneMatch(rule -> rule.guide().isEmpty())) {
      return;
    }
    PathScope scope = new PathScope(new HubRecord(), null);
    for (Rule rule : rules) {
      if ((rule.guide().isEmpty() || claims.stream().anyMatch(url -> url.startsWith(rule.guide())))
          && (rule.where() == null || rule.where().test(resource, scope))) {
        rule.from()
            .select(resource, scope)
            .forEach(found -> apply(rule, resource, found, scope, findings));
      }
    }
  }

  private static void apply(
      Rule rule, Resource resource, Base found, PathScope scope, List<Finding> findings) {
    ElementPath to = rule.to();
    if (to == null) {
      if (found instanceof PrimitiveType<?> primitive) {
        primitive.setValueAsString(null);
      }
      return;
    }
    Base value = rule.value() != null ? rule.value().toElement() : copy(found, to.type());
    List<Base> present = to.select(resource, scope);
    if (value == null || present.stream().anyMatch(value::equalsDeep)) {
      return;
    }
    if (resource instanceof Observation observation
        && observation.getEffective() instanceof DateTimeType start
        && to.toString().startsWith("effective.ofType(Period)")) {
      // An end turns the one time that an observation has into its start.
      observation.setEffective(new Period().setStartElement(start));
    }
    if (rule.overrules()) {
      Elements.removeIf(resource, present::contains);
    }
    if (to.put(resource, value, scope) != PutResult.WRITTEN) {
      findings.add(CONFLICT.in(resource.fhirType() + "." + to));
    }
  }

  private static @Nullable Base copy(Base found, ElementType type) {
    if (type.is(found.getClass())) {
      return found.copy();
    }
    String text =
        found instanceof BaseDateTimeType time && type.is(DateType.class)
            ? Times.siteDate(time, ZoneOffset.UTC)
            : found.primitiveValue();
    return text == null ? null : type.parse(text);
  }
}
