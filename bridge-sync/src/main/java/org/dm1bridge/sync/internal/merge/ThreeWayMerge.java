package org.dm1bridge.sync.internal.merge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.spi.PseudonymKey;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.plan.DeliveryPlan;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.dm1bridge.sync.internal.state.SyncMark;
import org.dm1bridge.sync.model.RunOptions;
import org.jspecify.annotations.Nullable;

/**
 * Decides what to write for one subject, by comparing each part at the source and at the target
 * with what it was when they last agreed. Only a change at the source is written, and only over a
 * value that has not changed.
 */
public final class ThreeWayMerge {
  /** A target's hash that no value has, so that the part stays in conflict until it is settled. */
  private static final String UNMATCHED = "?";

  /**
   * What holds for this subject in this run.
   *
   * @param twoWay whether another job carries the target's changes back
   * @param owned whether the subject is at the target only because of this job
   * @param linked whether that other job knows the subject, who is then the same person on both
   *     sides
   * @param keepsValues whether a value that the payload lacks may only have been withheld
   * @param echo whether the source's changes may come from what the other job withheld
   * @param hiddenForms the source's forms that have lost columns to the user's rights
   * @param overwrite whether the winner also undoes edits that were made at the target alone
   */
  public record Rules(
      boolean twoWay,
      boolean owned,
      boolean linked,
      boolean keepsValues,
      boolean echo,
      Set<String> hiddenForms,
      RunOptions.@Nullable Side winner,
      boolean overwrite) {}

  private final DeliveryPlan plan;
  private final Payload payload;
  private final Rules rules;
  private final SyncTarget target;
  private final PseudonymKey key;
  private final Set<String> hiddenChanges = new TreeSet<>();
  private boolean confirmedEarlierWrite;

  public ThreeWayMerge(DeliveryPlan plan, Rules rules, SyncTarget target, PseudonymKey key) {
    this.plan = plan;
    this.rules = rules;
    this.target = target;
    this.key = key;
    payload = plan.payload();
  }

  /** Whether a write turned out to have arrived, whose answer an earlier run never got. */
  public boolean confirmedEarlierWrite() {
    return confirmedEarlierWrite;
  }

  /** The changed parts that cannot be compared, since the target does not show them. */
  public Set<String> hiddenChanges() {
    return hiddenChanges;
  }

  /** Records only where the two sides agree. */
  public void observe() {
    plan.items().forEach(item -> partsOf(item).forEach(part -> settle(item, part)));
  }

  /** Fills in the plan's writes and conflicts, and marks the writes as pending. */
  public void decide() {
    boolean firstContact = plan.marks().isEmpty() && !rules.linked() && !payload.isStudy();
    boolean deletedThere =
        rules.twoWay()
            && isAbsentAtTarget()
            && plan.items().stream().anyMatch(item -> !target.isShared(item) && wasAtTarget(item));
    plan.items().forEach(this::decide);
    boolean conflict = !plan.conflicts().isEmpty();
    if (conflict && (firstContact || payload.mode() == Payload.Mode.GONE)) {
      // On first contact, the record at the target may be another person's.
      plan.writes().clear();
      if (firstContact) {
        plan.marks().clear();
      }
    } else if (deletedThere && rules.winner() != RunOptions.Side.SOURCE) {
      List.copyOf(plan.writes().keySet()).forEach(this::markConflicting);
    } else if (payload.mode() == Payload.Mode.GONE && rules.owned() && !plan.writes().isEmpty()) {
      plan.deleteSubject();
    }
    plan.writes()
        .forEach((item, parts) -> parts.forEach((part, value) -> markPending(item, part, value)));
  }

  private void markPending(String item, String part, String value) {
    SyncMark mark = plan.markOf(item, part);
    String pending = hash(item, part, value.isEmpty() ? null : value);
    plan.mark(item, part, new SyncMark(mark.source(), mark.target(), pending));
  }

  /** Whether the target holds nothing of the subject. */
  public boolean isAbsentAtTarget() {
    return plan.held().keySet().stream().allMatch(target::isShared)
        && !target.stillHas(payload.content().targetKey());
  }

  private void decide(String item) {
    boolean wanted = payload.content().items().containsKey(item);
    boolean shared = target.isShared(item) || payload.isStudy();
    if (!wanted && shared) {
      plan.marks().remove(item);
      return;
    }
    boolean isNew = !plan.marks().containsKey(item);
    boolean missing =
        wanted && held(item).isEmpty() && partsOf(item).stream().noneMatch(plan::isHiddenAtTarget);
    if (missing && (shared || !rules.twoWay() || rules.winner() == RunOptions.Side.SOURCE)) {
      // Nobody carries the deletion back, so the item is delivered afresh.
      plan.marks().remove(item);
    }
    boolean deletedThere = missing && wasAtTarget(item);
    Set<String> parts = partsOf(item);
    parts.stream().filter(part -> !settle(item, part)).toList().forEach(part -> decide(item, part));
    if (shared) {
      plan.conflicts().remove(item);
    } else if (deletedThere) {
      markConflicting(item);
    } else if (plan.conflicts().containsKey(item)
        && (!wanted || (isNew && payload.content().foreign().contains(item)))) {
      // Half an item is never deleted, nor merged into an instance that only shares its number.
      plan.writes().remove(item);
      if (isNew) {
        plan.marks().remove(item);
      }
    } else if (!wanted && plan.writes().containsKey(item)) {
      Map<String, String> writes = plan.writes().get(item);
      if (parts.stream()
          .allMatch(part -> writes.containsKey(part) || !held(item).containsKey(part))) {
        plan.delete(item);
      } else if (!target.hasCells()) {
        plan.writes().remove(item);
      }
    }
  }

  /** Turns an item's writes into conflicts. */
  private void markConflicting(String item) {
    Map<String, String> parts = plan.writes().remove(item);
    if (parts != null) {
      parts.keySet().forEach(part -> conflict(item, part));
    }
  }

  /** Brings a part's mark up to date, and tells whether that leaves nothing to decide. */
  private boolean settle(String item, String part) {
    String ours = hash(item, part, wanted(item).get(part));
    SyncMark mark = plan.markOf(item, part);
    if (plan.isHiddenAtTarget(part)) {
      if (!ours.equals(mark.source()) && payload.mode() == Payload.Mode.DATA) {
        hiddenChanges.add(part);
      }
      return true;
    }
    String theirs = hash(item, part, held(item).get(part));
    if (mark.isPending()) {
      confirmedEarlierWrite |= mark.pending().equals(theirs);
      mark =
          mark.pending().equals(theirs)
              ? SyncMark.agreed(theirs)
              : new SyncMark(mark.source(), mark.target(), "");
    }
    if (ours.equals(theirs)) {
      mark = SyncMark.agreed(ours);
    } else if (rules.echo() && !mark.equals(SyncMark.NONE) && !ours.equals(mark.source())) {
      mark =
          ours.equals(SyncMark.ABSENT) ? SyncMark.NONE : new SyncMark(mark.source(), UNMATCHED, "");
    }
    plan.mark(item, part, mark);
    return ours.equals(theirs);
  }

  private void decide(String item, String part) {
    String value = wanted(item).get(part);
    String old = held(item).get(part);
    String ours = hash(item, part, value);
    String theirs = hash(item, part, old);
    SyncMark mark = plan.markOf(item, part);
    boolean sourceChanged = !ours.equals(mark.source());
    boolean targetChanged = !theirs.equals(mark.target());
    if (payload.mode() == Payload.Mode.ERASE && (value != null || !mark.equals(SyncMark.NONE))) {
      write(item, part, value);
    } else if (isHeldBack(item, part, value, old)
        || !(sourceChanged || (rules.overwrite() && targetChanged && value != null))) {
      return;
    } else if (value == null && rules.keepsValues()) {
      plan.mark(item, part, SyncMark.NONE);
    } else if (rules.winner() == RunOptions.Side.SOURCE
        || (!targetChanged && (rules.owned() || payload.mode() != Payload.Mode.GONE))) {
      write(item, part, value);
    } else if (value != null && old != null && target.isEquivalent(value, old)) {
      plan.mark(item, part, new SyncMark(ours, theirs, ""));
    } else {
      conflict(item, part);
    }
  }

  private boolean isHeldBack(
      String item, String part, @Nullable String value, @Nullable String old) {
    if (payload.mode() == Payload.Mode.CONSENT
        && value == null
        && (target.hasCells() || wanted(item).isEmpty())) {
      return true;
    }
    return (old != null && payload.content().isInexact(item, part))
        || (payload.mode() != Payload.Mode.GONE
            && !rules.hiddenForms().isEmpty()
            && !held(item).isEmpty()
            && target.mayBeHidden(item, held(item), part, value, rules.hiddenForms()));
  }

  private void write(String item, String part, @Nullable String value) {
    plan.writes()
        .computeIfAbsent(item, name -> new LinkedHashMap<>())
        .put(part, Objects.requireNonNullElse(value, ""));
  }

  private void conflict(String item, String part) {
    String value = wanted(item).get(part);
    if (rules.winner() == RunOptions.Side.TARGET) {
      String theirs = hash(item, part, held(item).get(part));
      SyncMark kept = new SyncMark(hash(item, part, value), theirs, "");
      plan.mark(item, part, value == null ? SyncMark.NONE : kept);
    } else {
      plan.conflicts().computeIfAbsent(item, name -> new ArrayList<>()).add(part);
    }
  }

  private boolean wasAtTarget(String item) {
    return plan.marks().getOrDefault(item, Map.of()).values().stream()
        .anyMatch(
            mark ->
                !mark.target().equals(SyncMark.ABSENT) && !mark.pending().equals(SyncMark.ABSENT));
  }

  private Set<String> partsOf(String item) {
    Set<String> parts = new LinkedHashSet<>(wanted(item).keySet());
    parts.addAll(plan.marks().getOrDefault(item, Map.of()).keySet());
    return parts;
  }

  private Map<String, String> wanted(String item) {
    return payload.content().items().getOrDefault(item, Map.of());
  }

  private Map<String, String> held(String item) {
    return plan.held().getOrDefault(item, Map.of());
  }

  private String hash(String item, String part, @Nullable String value) {
    return Fingerprints.value(key, payload.key(), item, part, value);
  }
}
