package org.dm1bridge.core.internal.model;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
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
  private final List<FieldAccessor> objects = new ArrayList<>();
  private final List<Field> flags = new ArrayList<>();

  private ShallowCopier(Class<?> type) {
    try {
      constructor = type.getConstructor();
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("Each of HAPI's elements has one", e);
    }
    constructor.setAccessible(true);
    for (Field field : FieldUtils.getAllFieldsList(type)) {
      if (Modifier.isStatic(field.getModifiers())) {
        continue;
      }
      if (field.getType().isPrimitive()) {
        field.setAccessible(true);
        flags.add(field);
      } else {
        objects.add(new FieldAccessor(field));
      }
    }
  }

  /** A new element that holds the very objects that this one does. */
  public static Element of(Element element) {
    ShallowCopier twins = OF_CLASS.get(element.getClass());
    try {
      Element twin = (Element) twins.constructor.newInstance();
      for (int i = 0; i < twins.objects.size(); i++) {
        FieldAccessor field = twins.objects.get(i);
        Object held = field.getUnchecked(element);
        if (held != null) {
          field.set(twin, held);
        }
      }
      for (Field flag : twins.flags) {
        flag.set(twin, flag.get(element));
      }
      return twin;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(element.fhirType() + " cannot be copied", e);
    }
  }
}
