package org.dm1bridge.sync.internal.destination;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.sync.internal.plan.DeliveryPlan;
import org.dm1bridge.sync.internal.plan.Payload;
import org.jspecify.annotations.Nullable;

/**
 * A server that a job writes to. It sees a subject as items, which are resources or forms, made of
 * parts, which are elements or cells.
 */
public interface SyncTarget extends Closeable {

  /** What tells this target from every other. */
  String identity();

  /** The dictionary and the like as text, so that a change is noticed. */
  default String structure() {
    return "";
  }

  /** Whether each part is a value of its own, which the target's users may have entered first. */
  boolean hasCells();

  /** Readies the target, once the run's study is settled. */
  default void prepare() {}

  /** A subject who passed admission, in the target's terms. Thread-safe. */
  Payload.Content contentOf(SubjectRecord record);

  /** The items of what belongs to no subject. */
  default Map<String, Map<String, String>> itemsOf(HubRecord study) {
    return Map.of();
  }

  /** Whether an item belongs to no one subject, and so is never deleted. */
  default boolean isShared(String item) {
    return false;
  }

  /** Whether the subject with this key is there, where the target would not notice a new id. */
  default boolean stillHas(String target) {
    return false;
  }

  /** Whether two values of a part differ only in their presentation. */
  default boolean isEquivalent(String one, String other) {
    return false;
  }

  /**
   * Whether a new value, or none, says less than the old in a way that hiding these forms' columns
   * explains.
   */
  boolean mayBeHidden(
      String item,
      Map<String, String> held,
      String part,
      @Nullable String value,
      Set<String> forms);

  /** Reads what the plans' subjects have, and gives it to each, or fails it. */
  void read(List<DeliveryPlan> plans);

  /** Carries out plans, and fails those that the target refuses. */
  void write(List<DeliveryPlan> plans);

  @Override
  default void close() throws IOException {}
}
