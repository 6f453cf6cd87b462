package org.dm1bridge.core.tabular.path;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.instance.model.api.IBase;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Period;
import org.jspecify.annotations.Nullable;

/**
 * A step to a child element, with the filters that follow it. It is the one step that can write.
 *
 * @param field null for {@code extension(url)}, which primitives have too
 * @param url the extension's URL, or ""
 * @param ofType the one type of a choice that is meant, or ""
 * @param index from 0, or -1 for all
 */
record ChildStep(
    ElementLayout.@Nullable Child field,
    String url,
    ElementType type,
    String ofType,
    @Nullable ElementCondition where,
    int index)
    implements PathStep {

  @Override
  public @Nullable Object reach(Base from, PathScope scope) {
    Object held = field == null ? Elements.extensions(from) : field.of(from);
    if (held instanceof Base single) {
      return index <= 0 && passes(single, scope) ? single : null;
    }
    if (!(held instanceof List<?> values) || values.isEmpty()) {
      return null;
    }
    if (where == null && url.isEmpty() && index < 0) {
      return values;
    }
    List<Base> matching = null;
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i) instanceof Base value && passes(value, scope)) {
        matching = matching == null ? new ArrayList<>(2) : matching;
        matching.add(value);
      }
    }
    return matching == null || index < 0
        ? matching
        : index < matching.size() ? matching.get(index) : null;
  }

  /** This step with one more condition. */
  ChildStep filtered(ElementCondition condition) {
    ElementCondition all = where == null ? condition : new ElementCondition.And(where, condition);
    return new ChildStep(field, url, type, ofType, all, index);
  }

  ChildStep at(int position) {
    return new ChildStep(field, url, type, ofType, where, position);
  }

  private List<? extends IBase> values(Base parent) {
    return field == null
        ? Elements.extensions(parent)
        : field.definition().getAccessor().getValues(parent);
  }

  private boolean passes(Base value, PathScope scope) {
    return (url.isEmpty() || url.equals(((Extension) value).getUrl()))
        && (ofType.isEmpty() || ofType.equals(value.fhirType()))
        && (where == null || where.test(value, scope));
  }

  boolean isWritable() {
    return type.isKnown() && (where == null || where.isWritable());
  }

  private boolean repeats() {
    return field == null || field.repeats();
  }

  /** The element that the step reaches, made if need be, or null if another holds its place. */
  @Nullable Base reachOrMake(Base parent, PathScope scope) {
    Object found = reach(parent, scope);
    if (found != null) {
      return (Base) (found instanceof List<?> several ? several.get(0) : found);
    }
    if (isTaken(parent)) {
      return null;
    }
    Base made = type.create();
    if (!url.isEmpty()) {
      ((Extension) made).setUrl(url);
    }
    if (where != null) {
      where.establish(made, scope);
    }
    attach(parent, made);
    return made;
  }

  private boolean isTaken(Base parent) {
    return !repeats() && !values(parent).isEmpty() && !values(parent).get(0).isEmpty();
  }

  /**
   * Writes the last element of a path: after a list's others, or merged into the one that is there.
   */
  PutResult put(Base parent, Base value, PathScope scope) {
    if (parent instanceof Period period
        && value instanceof DateTimeType date
        && isBackwards(period, date)) {
      return PutResult.BACKWARDS;
    }
    if (where == null
        && url.isEmpty()
        && (index < 0 || index >= values(parent).size())
        && (!isTaken(parent) || refinesDeath(parent, value))) {
      attach(parent, value);
      return PutResult.WRITTEN;
    }
    Base existing = reachOrMake(parent, scope);
    return existing != null && merge(existing, value) ? PutResult.WRITTEN : PutResult.TAKEN;
  }

  /** A date of death says all that "deceased: true" does, so it may take its place. */
  private boolean refinesDeath(Base parent, Base value) {
    return parent instanceof Patient patient
        && value instanceof DateTimeType
        && Objects.requireNonNull(field).name().equals("deceased")
        && Fhir.isTrue(patient.getDeceased());
  }

  private boolean isBackwards(Period period, DateTimeType date) {
    boolean isEnd = Objects.requireNonNull(field).name().equals("end");
    if (isEnd ? !period.hasStart() : !period.hasEnd()) {
      return false;
    }
    String start = (isEnd ? period.getStartElement() : date).getValueAsString();
    String end = (isEnd ? date : period.getEndElement()).getValueAsString();
    return start != null && end != null && Times.isBefore(end, start);
  }

  private void attach(Base parent, Base value) {
    if (field == null) {
      (parent instanceof DomainResource resource
              ? resource.getExtension()
              : ((Element) parent).getExtension())
          .add((Extension) value);
    } else if (repeats()) {
      field.definition().getMutator().addValue(parent, value);
    } else {
      field.definition().getMutator().setValue(parent, value);
    }
  }

  /** Moves the children of one element into another, unless that would replace any. */
  static boolean merge(Base existing, Base value) {
    if (existing.isPrimitive() || !existing.getClass().isInstance(value)) {
      return false;
    }
    List<BaseRuntimeChildDefinition> children = Elements.childrenOf(value);
    for (BaseRuntimeChildDefinition part : children) {
      List<IBase> incoming = part.getAccessor().getValues(value);
      if (part.getMax() == 1 && !incoming.isEmpty()) {
        List<IBase> present = part.getAccessor().getValues(existing);
        if (!present.isEmpty()
            && !present.get(0).isEmpty()
            && !incoming.get(0).isEmpty()
            && !((Base) present.get(0)).equalsDeep((Base) incoming.get(0))) {
          return false;
        }
      }
    }
    for (BaseRuntimeChildDefinition part : children) {
      for (IBase incoming : part.getAccessor().getValues(value)) {
        if (!incoming.isEmpty()) {
          part.getMutator().addValue(existing, incoming);
        }
      }
    }
    return true;
  }
}
