package org.dm1bridge.core.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One of HAPI's fields that holds an object, reached by its offset. A walk looks at every field of
 * every element, and reflection's checks cost several times the read. Java 24 and later warn of
 * such access, so there reflection serves after all.
 */
final class FieldAccessor {
  private static final int FIRST_JAVA_THAT_WARNS = 24;
  private static final @Nullable MethodHandle OFFSET =
      find("objectFieldOffset", long.class, Field.class);
  private static final @Nullable MethodHandle GET =
      find("getObject", Object.class, Object.class, long.class);
  private static final @Nullable MethodHandle PUT =
      find("putObject", void.class, Object.class, long.class, Object.class);

  private final Field field;
  private final Class<?> owner;
  private final Class<?> type;
  private final long offset;

  FieldAccessor(Field field) {
    if (field.getType().isPrimitive() || Modifier.isStatic(field.getModifiers())) {
      throw new IllegalArgumentException(field + " holds no object of an instance");
    }
    field.setAccessible(true);
    this.field = field;
    owner = field.getDeclaringClass();
    type = field.getType();
    try {
      offset = OFFSET == null ? 0 : (long) OFFSET.invokeExact(field);
    } catch (Throwable e) {
      throw failure(e);
    }
  }

  private static @Nullable MethodHandle find(String name, Class<?> result, Class<?>... arguments) {
    if (Runtime.version().feature() >= FIRST_JAVA_THAT_WARNS) {
      return null;
    }
    try {
      Class<?> unsafe = Class.forName("sun.misc.Unsafe");
      Field instance = unsafe.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      return MethodHandles.lookup()
          .findVirtual(unsafe, name, MethodType.methodType(result, arguments))
          .bindTo(instance.get(null));
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      return null;
    }
  }

  /** Whether objects of a class have the field. */
  boolean isIn(Class<?> holder) {
    return owner.isAssignableFrom(holder);
  }

  @Nullable Object get(Object holder) {
    return getUnchecked(owner.cast(Objects.requireNonNull(holder)));
  }

  /** Reads from a holder whose class the caller has found to {@linkplain #isIn have} the field. */
  @Nullable Object getUnchecked(Object holder) {
    try {
      return OFFSET == null || GET == null ? field.get(holder) : GET.invokeExact(holder, offset);
    } catch (Throwable e) {
      throw failure(e);
    }
  }

  void set(Object holder, @Nullable Object value) {
    Object checked = owner.cast(Objects.requireNonNull(holder));
    Object content = type.cast(value);
    try {
      if (OFFSET == null || PUT == null) {
        field.set(checked, content);
      } else {
        PUT.invokeExact(checked, offset, content);
      }
    } catch (Throwable e) {
      throw failure(e);
    }
  }

  private RuntimeException failure(Throwable cause) {
    if (cause instanceof Error error) {
      throw error;
    }
    return new IllegalStateException(field + " cannot be reached", cause);
  }
}
