package org.dm1bridge.core.internal.model;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeDeclaredChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeElementDefinition;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.List;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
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

  // A constant handle is as quick as a plain read, and reflection takes several times as long.
  // These
  // fields are in every element, and so get many of the reads.
  private static final VarHandle ID = handle(Element.class, "id", StringType.class);
  private static final VarHandle EXTENSIONS = handle(Element.class, "extension", List.class);
  private static final VarHandle RESOURCE_EXTENSIONS =
      handle(DomainResource.class, "extension", List.class);

  /** One child of a class. */
  public static final class Child {
    private final BaseRuntimeChildDefinition definition;
    private final String name;
    private final Field field;
    private final long bit;
    private final boolean repeats;
    private final boolean required;
    private final boolean inEveryElement;

    private Child(BaseRuntimeChildDefinition definition, int index) {
      this.definition = definition;
      name = definition.getElementName().intern();
      field = ((BaseRuntimeDeclaredChildDefinition) definition).getField();
      field.setAccessible(true);
      bit = 1L << index;
      repeats = field.getType() == List.class;
      required = definition.getMin() > 0;
      inEveryElement = field.getDeclaringClass() == Element.class;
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
      if (inEveryElement) {
        return repeats ? EXTENSIONS.get((Element) parent) : ID.get((Element) parent);
      }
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
  private final List<Child> childList;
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
    childList = List.of(children);
  }

  private static VarHandle handle(Class<?> owner, String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(owner + " has no field " + name, e);
    }
  }

  /**
   * An owner's extensions. HAPI's getter makes a list, and its hasExtension() looks through them.
   */
  @SuppressWarnings("unchecked") // The fields are declared as List<Extension>.
  public static List<Extension> extensions(Base owner) {
    Object extensions =
        owner instanceof Element element
            ? EXTENSIONS.get(element)
            : owner instanceof DomainResource resource ? RESOURCE_EXTENSIONS.get(resource) : null;
    return extensions == null ? List.of() : (List<Extension>) extensions;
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
    return childList;
  }

  public List<BaseRuntimeChildDefinition> definitions() {
    return definitions;
  }
}
