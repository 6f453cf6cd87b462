package org.dm1bridge.sync.internal.plan;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.dm1bridge.sync.internal.state.SyncMark;
import org.jspecify.annotations.Nullable;

/**
 * One subject's way through a run: the payload, what the target holds, and what is to be written.
 */
public final class DeliveryPlan {
  private final Payload payload;
  private final Map<String, Map<String, SyncMark>> marks;
  private final Map<String, Map<String, String>> writes = new LinkedHashMap<>();
  private final Set<String> deletions = new HashSet<>();
  private final Map<String, List<String>> conflicts = new TreeMap<>();
  private Map<String, Map<String, String>> held = Map.of();
  private Set<String> hiddenParts = Set.of();
  private boolean deletesSubject;
  private boolean refused;
  private @Nullable String failure;

  /** The marks are the job's, and are changed as the plan is made and carried out. */
  public DeliveryPlan(Payload payload, Map<String, Map<String, SyncMark>> marks) {
    this.payload = payload;
    this.marks = marks;
  }

  public Payload payload() {
    return payload;
  }

  public Map<String, Map<String, SyncMark>> marks() {
    return marks;
  }

  /** Every item that is in the payload, or was delivered earlier. */
  public Set<String> items() {
    Set<String> items = new LinkedHashSet<>(payload.content().items().keySet());
    items.addAll(marks.keySet());
    return items;
  }

  /** What the target holds of the subject, by item and part. */
  public Map<String, Map<String, String>> held() {
    return held;
  }

  /** Whether the target does not show this part, whatever it holds. */
  public boolean isHiddenAtTarget(String part) {
    return hiddenParts.contains(part);
  }

  /** Notes what was read from the target. */
  public void found(Map<String, Map<String, String>> items, Set<String> hidden) {
    held = items;
    hiddenParts = hidden;
  }

  /** New values by item and part, where "" removes one. */
  public Map<String, Map<String, String>> writes() {
    return writes;
  }

  /** The parts in conflict, by item. */
  public Map<String, List<String>> conflicts() {
    return conflicts;
  }

  /** Whether the item's writes amount to deleting it. */
  public boolean deletes(String item) {
    return deletions.contains(item);
  }

  public void delete(String item) {
    deletions.add(item);
  }

  /** Whether the writes amount to deleting a subject whom the job created. */
  public boolean deletesSubject() {
    return deletesSubject;
  }

  public void deleteSubject() {
    deletesSubject = true;
  }

  /** Notes that the target refused one part. */
  public void refuse(String item, String part) {
    refused = true;
    writes.computeIfPresent(
        item,
        (name, parts) -> {
          parts.remove(part);
          return parts.isEmpty() ? null : parts;
        });
  }

  /** Notes that the target could not be read, or may not have taken the writes. */
  public void fail(String why) {
    failure = why;
  }

  public @Nullable String failure() {
    return failure;
  }

  public boolean hasFailed() {
    return refused || failure != null;
  }

  /** Notes that the target took the writes. */
  public void delivered() {
    writes.forEach((item, parts) -> parts.keySet().forEach(part -> agree(item, part)));
  }

  private void agree(String item, String part) {
    mark(item, part, SyncMark.agreed(markOf(item, part).pending()));
  }

  public SyncMark markOf(String item, String part) {
    return marks.getOrDefault(item, Map.of()).getOrDefault(part, SyncMark.NONE);
  }

  public void mark(String item, String part, SyncMark mark) {
    marks.compute(
        item,
        (name, known) -> {
          Map<String, SyncMark> parts = known == null ? new TreeMap<>() : known;
          parts.compute(part, (unused, old) -> mark.equals(SyncMark.NONE) ? null : mark);
          return parts.isEmpty() ? null : parts;
        });
  }
}
