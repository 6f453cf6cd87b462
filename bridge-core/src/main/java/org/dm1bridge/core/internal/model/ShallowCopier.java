package org.dm1bridge.core.internal.model;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.hl7.fhir.r4.model.Element;

/**
 * Makes an element with the same fields as another. HAPI's copy would lose an invalid value's text.
 */
public final class ShallowCopier {
  private static final ClassValue<ShallowCopier> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected ShallowCopier computeValue(Class<?> type) {
          return new ShallowCopier(type);
        }
      };

  private final Constructor<?> constructor;
  private final Field[] fields;

  private ShallowCopier(Class<?> type) {
    try {
      constructor = type.getConstructor();
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(type + " has no public constructor without arguments", e);
    }
    fields =
        FieldUtils.getAllFieldsList(type).stream()
            .filter(field -> !Modifier.isStatic(field.getModifiers()))
            .toArray(Field[]::new);
    constructor.setAccessible(true);
    Field.setAccessible(fields, true);
  }

  /** A new element that holds the same objects as this one, not copies of them. */
  public static Element of(Element element) {
    ShallowCopier copier = OF_CLASS.get(element.getClass());
    try {
      Element copy = (Element) copier.constructor.newInstance();
      for (Field field : copier.fields) {
        Object value = field.get(element);
        if (value != null) {
          field.set(copy, value);
        }
      }
      return copy;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(element.fhirType() + " cannot be copied", e);
    }
  }
}
