package org.dm1bridge.core.tabular.path;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeElementCompositeDefinition;
import ca.uhn.fhir.context.BaseRuntimeElementDefinition;
import ca.uhn.fhir.parser.DataFormatException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.hl7.fhir.exceptions.FHIRException;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.ResourceType;
import org.jspecify.annotations.Nullable;

/** The FHIR type of the elements that a path selects. */
public final class ElementType {
  /** The type of a choice element, such as {@code value}, until {@code ofType} settles it. */
  static final ElementType OPEN = new ElementType(null, null);

  private static final Set<String> RESOURCES =
      Arrays.stream(ResourceType.values()).map(ResourceType::name).collect(Collectors.toSet());

  private final @Nullable BaseRuntimeElementDefinition<?> definition;
  private final @Nullable Object constructorArgument;

  ElementType(
      @Nullable BaseRuntimeElementDefinition<?> definition, @Nullable Object constructorArgument) {
    this.definition = definition;
    this.constructorArgument = constructorArgument;
  }

  /**
   * The type of a resource.
   *
   * @throws BridgeException that names the nearest, if R4 has none of this name
   */
  public static ElementType ofResource(String name) {
    if (!RESOURCES.contains(name)) {
      throw TableMistakes.unknown(name, "a FHIR R4 resource", RESOURCES);
    }
    return new ElementType(Fhir.context().getResourceDefinition(name), null);
  }

  /** The FHIR name, such as {@code dateTime} or {@code Coding}, or "" for a choice of types. */
  public String name() {
    return definition == null ? "" : definition.getName();
  }

  /** Whether the type is settled, so that an element can be made. */
  public boolean isKnown() {
    return definition != null;
  }

  /** Whether the elements are of this class or a subclass. */
  public boolean is(Class<? extends Base> type) {
    return definition != null && type.isAssignableFrom(definition.getImplementingClass());
  }

  /** A new, empty element. */
  public Base create() {
    return (Base) Objects.requireNonNull(definition).newInstance(constructorArgument);
  }

  /** A new primitive with this value, or null if the type cannot hold it. */
  public @Nullable Base parse(String text) {
    if (!(create() instanceof PrimitiveType<?> primitive)) {
      return null;
    }
    try {
      primitive.setValueAsString(text);
      return primitive;
    } catch (IllegalArgumentException | DataFormatException | FHIRException e) {
      return null;
    }
  }

  /** The children that an element of this type has, for {@link ElementPath#startsOutside}. */
  public long childrenPresent(Base element) {
    return ElementLayout.of(javaClass()).present(element);
  }

  /** HAPI's class for a settled type. */
  public Class<?> javaClass() {
    return Objects.requireNonNull(definition).getImplementingClass();
  }

  public boolean hasChild(String name) {
    return children().containsKey(name);
  }

  /** The children by name, a choice under its bare name. */
  Map<String, BaseRuntimeChildDefinition> children() {
    Map<String, BaseRuntimeChildDefinition> children = new LinkedHashMap<>();
    if (definition instanceof BaseRuntimeElementCompositeDefinition<?> composite) {
      composite.getChildren().forEach(child -> children.put(child.getElementName(), child));
    }
    return children;
  }
}
