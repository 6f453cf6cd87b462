package org.dm1bridge.core.internal.model;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeDeclaredChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeElementDefinition;
import java.lang.reflect.Field;
import java.util.List;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The children of one of HAPI's composite classes, with direct access to their fields. HAPI's own
 * accessors make a list for each child that they read, which is most of the cost of a walk.
 */
public final class ElementLayout {
  private static final ClassValue<ElementLayout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected ElementLayout computeValue(Class<?> type) {
          return new ElementLayout(
              Resource.class.isAssignableFrom(type)
                  ? SharedContext.R4.getResourceDefinition(type.asSubclass(Resource.class))
                  : SharedContext.R4.getElementDefinition(type.asSubclass(Base.class)));
        }
      };

  /** One child of a class. */
  public static final class Child {
    private final BaseRuntimeChildDefinition definition;
    private final String name;
    private final Field field;
    private final long bit;
    private final boolean repeats;
    private final boolean required;

    private Child(BaseRuntimeChildDefinition definition, int index) {
      this.definition = definition;
      name = definition.getElementName().intern();
      field = ((BaseRuntimeDeclaredChildDefinition) definition).getField();
      field.setAccessible(true);
      bit = 1L << index;
      repeats = field.getType() == List.class;
      required = definition.getMin() > 0;
    }

    public BaseRuntimeChildDefinition definition() {
      return definition;
    }

    /** The element's name, without the type of a choice. */
    public String name() {
      return name;
    }

    /** What stands for it in {@link ElementLayout#present}. */
    public long bit() {
      return bit;
    }

    /** Whether it is held as a list. */
    public boolean repeats() {
      return repeats;
    }

    /** Whether base R4 requires it. */
    public boolean isRequired() {
      return required;
    }

    /** The element, or the list of them, or null. */
    public @Nullable Object of(Base parent) {
      try {
        return field.get(parent);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }

    /** Replaces the element, or the list of them. */
    public void set(Base parent, @Nullable Object value) {
      try {
        field.set(parent, value);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private final Child[] children;
  private final List<BaseRuntimeChildDefinition> definitions;

  private ElementLayout(BaseRuntimeElementDefinition<?> definition) {
    definitions = List.copyOf(definition.getChildren());
    if (definitions.size() > Long.SIZE) {
      throw new IllegalArgumentException(
          definition.getName() + " has more children than any class of R4");
    }
    children = new Child[definitions.size()];
    for (int i = 0; i < children.length; i++) {
      children[i] = new Child(definitions.get(i), i);
    }
  }

  /** The layout of a resource's or composite element's class. */
  public static ElementLayout of(Class<?> type) {
    return LAYOUTS.get(type);
  }

  /** The children whose fields are set in an element of this layout's class, a bit for each. */
  public long present(Base element) {

    long present = 0;
    for (Child child : children) {
      if (child.of(element) != null) {
        present |= child.bit;
      }
    }
    return present;
  }

  /** The child of the lowest of these bits. */
  public Child first(long bits) {
    return children[Long.numberOfTrailingZeros(bits)];
  }

  /** The child of this name, or null. */
  public @Nullable Child named(String name) {
    for (Child child : children) {
      if (child.name.equals(name)) {
        return child;
      }
    }
    return null;
  }

  /** The children, in the order in which FHIR writes them. */
  public List<Child> children() {
    return List.of(children);
  }

  public List<BaseRuntimeChildDefinition> definitions() {
    return definitions;
  }
}
