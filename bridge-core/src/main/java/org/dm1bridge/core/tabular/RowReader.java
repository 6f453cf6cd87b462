package org.dm1bridge.core.tabular;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.tabular.ResourceSlot.Reading;
import org.dm1bridge.core.tabular.convert.Converter;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Element;
import org.jspecify.annotations.Nullable;

/**
 * Reads one row out of one resource. Where several rules tie a column, the first that gives a value
 * wins.
 */
final class RowReader {
  private final ResourceSlot slot;
  private final Converter.Context context;
  private final PathScope scope;

  /** Null where an element may fill any number of columns. */
  private final @Nullable Set<Element> used;

  private final Predicate<Element> usable;
  private final boolean[] filled;
  private @Nullable String lastPath;
  private List<Base> lastSelected = List.of();
  private final Map<String, TargetCell> cells = new LinkedHashMap<>(32);

  RowReader(ResourceSlot slot, Converter.Context context, @Nullable Base each, Reading reading) {
    this.slot = slot;
    this.context = context;
    scope = new PathScope(context.record(), each);
    Set<Element> taken =
        reading == Reading.EXACT ? Collections.newSetFromMap(new IdentityHashMap<>(4)) : null;
    used = taken;
    usable =
        taken == null
            ? source -> true
            : source -> !taken.contains(source) && Fhir.find(source, Fhir.DERIVED) == null;
    filled = new boolean[slot.columns.size()];
  }

  Map<String, TargetCell> read(boolean withDefaults) {
    long present = slot.type.childrenPresent(context.resource());
    for (ResourceSlot.Reader reader : slot.readers) {
      ElementPath path = reader.rule().path();
      if ((path == null || !path.startsOutside(present)) && isWanted(reader)) {
        if (path == null) {
          readConstant(reader);
        } else {
          readElement(reader, path);
        }
      }
    }
    for (ResourceSlot.Reader reader : slot.defaults) {
      if (withDefaults && isWanted(reader) && reader.rule().appliesTo(this::text)) {
        readConstant(reader);
      }
    }
    return cells;
  }

  private String text(String column) {
    TargetCell cell = cells.get(column);
    return cell == null ? "" : cell.text();
  }

  private boolean isWanted(ResourceSlot.Reader reader) {
    return !filled[reader.column()] && reader.rule().appliesTo(context.resource(), scope);
  }

  private void readConstant(ResourceSlot.Reader reader) {
    if (!reader.rule().value().isEmpty()) {
      fill(reader, new TargetCell(reader.rule().value(), context.resource(), null, ""));
    }
  }

  private void readElement(ResourceSlot.Reader reader, ElementPath path) {
    Converter.Text text = reader.rule().read(select(path), context, usable);
    if (text != null && (reader.implied().isEmpty() || agrees(reader.implied(), text.text()))) {
      fill(reader, new TargetCell(text.text(), context.resource(), text.source(), path.toString()));
      use(text.source());
    }
  }

  /** Several rows in turn often read one element, as a test's code, name and category do. */
  private List<Base> select(ElementPath path) {
    if (!path.toString().equals(lastPath)) {
      lastPath = path.toString();
      lastSelected = path.select(context.resource(), scope);
    }
    return lastSelected;
  }

  private void fill(ResourceSlot.Reader reader, TargetCell cell) {
    cells.put(reader.rule().column(), cell);
    filled[reader.column()] = true;
  }

  private void use(Element source) {
    if (used != null) {
      used.add(source);
    }
  }

  /** A weight in pounds must not come out as the choice that means kilograms. */
  private boolean agrees(List<MappingRule> implying, String text) {
    for (MappingRule rule : implying) {
      Base implied = impliedBy(rule, text);
      if (implied == null) {
        continue;
      }
      Converter.Text expected = rule.plainText(implied, context, source -> true);
      for (Base actual : Objects.requireNonNull(rule.path()).select(context.resource(), scope)) {
        Converter.Text found = rule.plainText(actual, context, source -> true);
        if (expected == null || found == null || !found.text().equals(expected.text())) {
          return false;
        }
        use(found.source());
      }
    }
    return true;
  }

  private @Nullable Base impliedBy(MappingRule rule, String text) {
    try {
      return rule.toElement(text, context);
    } catch (InvalidValueException impliesNothing) {
      return null;
    }
  }
}
