package org.dm1bridge.sync.internal.delivery;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.merge.ThreeWayMerge;
import org.dm1bridge.sync.internal.plan.DeliveryPlan;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.state.JobStore;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.dm1bridge.sync.model.Change;
import org.dm1bridge.sync.model.Conflict;
import org.dm1bridge.sync.model.RunOptions;

/**
 * Delivers payloads in batches. What is about to be written is saved first, so that after a crash
 * or a lost answer the next run knows its own writes from other people's edits.
 */
final class BatchDelivery {
  private record Step(DeliveryPlan plan, SubjectState state, boolean confirmedEarlierWrite) {}

  private final SyncPass pass;
  private final SyncTarget target;
  private final SubjectCache states;
  private final RunSummary summary;
  private final Run run;
  private final Map<String, String> byTarget = new HashMap<>();
  private final Map<String, String> byPseudonym = new HashMap<>();
  private final Set<String> sharedCounted = new HashSet<>();

  BatchDelivery(SyncPass pass, SyncTarget target) {
    this.pass = pass;
    this.target = target;
    states = pass.states();
    summary = pass.summary();
    run = pass.run();
    for (SubjectState state : states.delivered()) {
      byTarget.put(state.targetKey(), state.key());
      byPseudonym.put(state.pseudonym(), state.key());
    }
  }

  void deliver(List<Payload> payloads) {
    List<DeliveryPlan> plans = payloads.stream().map(this::planFor).toList();
    target.read(plans.stream().filter(plan -> !plan.hasFailed()).toList());
    List<Step> steps = plans.stream().map(this::compare).toList();
    List<Step> writing = steps.stream().filter(step -> !step.plan().writes().isEmpty()).toList();
    if (!pass.options().dryRun() && !writing.isEmpty()) {
      writing.forEach(
          step -> states.put(new JobStore.Update(step.state(), step.plan().marks(), null, "")));
      states.save();
      pass.checkLock();
      target.write(writing.stream().map(Step::plan).toList());
    }
    steps.forEach(this::conclude);
    states.save();
  }

  private DeliveryPlan planFor(Payload payload) {
    SubjectState state = states.get(payload.key());
    DeliveryPlan plan = new DeliveryPlan(payload, states.marks(payload.key()));
    if (payload.mode() == Payload.Mode.GONE) {
      return plan;
    }
    if (target.hasCells()
        && state.isDelivered()
        && !state.targetKey().equals(payload.content().targetKey())) {
      if (states.isTwoWay() || target.stillHas(state.targetKey())) {
        plan.fail("The subject was delivered under another record id. Delete that record first.");
      } else {
        plan.marks().clear();
      }
    }
    if (!claim(byTarget, payload.content().targetKey(), payload.key())) {
      plan.fail(
          "Another subject has this record id at the target. If the source holds several studies, name one with onlyStudy.");
    } else if (payload.mode() == Payload.Mode.DATA
        && !claim(byPseudonym, payload.pseudonym(), payload.key())) {
      plan.fail("Another subject was delivered under this pseudonym. Give each its own.");
    }
    return plan;
  }

  /** Gives a name to a subject, and returns false if another has it. */
  private static boolean claim(Map<String, String> owners, String name, String key) {
    return owners.computeIfAbsent(name, unused -> key).equals(key);
  }

  /** Makes the plan, and the state that holds while it is being carried out. */
  private Step compare(DeliveryPlan plan) {
    Payload payload = plan.payload();
    SubjectState old = states.get(payload.key());
    if (plan.hasFailed()) {
      return new Step(plan, old.seen(old.shape(), true), false);
    }
    SubjectState counterpart = states.counterpart(payload.key());
    RunOptions options = pass.options();
    RunOptions.Side winner =
        options.subject() == null || options.subject().equals(payload.pseudonym())
            ? options.winner()
            : null;
    boolean byRule = payload.filtered() || pass.rulesChanged();
    boolean owned = pass.owns(old, target);
    ThreeWayMerge merge =
        new ThreeWayMerge(
            plan,
            new ThreeWayMerge.Rules(
                states.isTwoWay(),
                owned,
                counterpart != null,
                states.isTwoWay() && !owned && byRule,
                counterpart != null && counterpart.removed(),
                Set.copyOf(pass.hiddenColumns().values()),
                winner,
                winner == RunOptions.Side.SOURCE && options.full()),
            target,
            run.key());
    if (pass.isObserving()) {
      merge.observe();
    } else {
      merge.decide();
    }
    for (String part : merge.hiddenChanges()) {
      run.report(
          Finding.error(
                  "hidden-at-target",
                  "The target does not export this field, so a change cannot be checked and was not sent. Give the token's user the right to export it.")
              .about(payload.pseudonym())
              .in(part));
    }
    boolean writes = !plan.writes().isEmpty();
    boolean replaces = plan.writes().keySet().stream().anyMatch(plan.held()::containsKey);
    return new Step(
        plan,
        new SubjectState(
            payload.key(),
            payload.pseudonym(),
            payload.content().targetKey(),
            old.shape(),
            true,
            old.created() || (writes && merge.isAbsentAtTarget()),
            old.removed() || (states.isTwoWay() && byRule && replaces),
            Stream.concat(old.foreign().stream(), payload.content().foreign().stream())
                .distinct()
                .toList()),
        merge.confirmedEarlierWrite());
  }

  private void conclude(Step step) {
    DeliveryPlan plan = step.plan();
    Payload payload = plan.payload();
    SubjectState state = step.state();
    summary.failed += plan.hasFailed() ? 1 : 0;
    if (plan.failure() != null) {
      run.report(
          Finding.error(
                  "not-delivered",
                  "The subject was not delivered, and is tried again on the next run.")
              .about(payload.pseudonym())
              .quoting(plan.failure()));
      states.put(state);
      return;
    }
    plan.delivered();
    if (!plan.hasFailed()) {
      summary.withdrawals.remove(payload.key());
    }
    String delivery = count(plan);
    boolean there = !plan.marks().isEmpty();
    boolean open = plan.hasFailed() || !plan.conflicts().isEmpty();
    SubjectState settled =
        new SubjectState(
            state.key(),
            state.pseudonym(),
            there ? state.targetKey() : "",
            pass.isObserving() ? state.shape() : pass.shapeOf(state.key()),
            open || pass.isObserving(),
            there && state.created(),
            state.removed(),
            there && (open || payload.mode() == Payload.Mode.CONSENT)
                ? state.foreign()
                : payload.content().foreign());
    states.put(
        new JobStore.Update(
            settled,
            plan.marks(),
            pass.isObserving() ? null : conflictsOf(plan),
            delivery.isEmpty() && step.confirmedEarlierWrite()
                ? "An earlier run's write was found to have arrived"
                : delivery));
    if (!there) {
      byTarget.remove(state.targetKey(), state.key());
      byPseudonym.remove(state.pseudonym(), state.key());
    }
    SubjectState counterpart = states.counterpart(payload.key());
    if (counterpart != null && counterpart.removed()) {
      states.acknowledgeRemovals(counterpart);
    }
    summary.compared.add(state.targetKey());
  }

  /** Counts the writes, and puts them in words for the audit trail. */
  private String count(DeliveryPlan plan) {
    long written = 0;
    long retracted = 0;
    for (Map.Entry<String, Map<String, String>> write : plan.writes().entrySet()) {
      String item = write.getKey();
      if (target.isShared(item) && !sharedCounted.add(item)) {
        continue;
      }
      long cleared =
          target.hasCells()
              ? write.getValue().values().stream().filter(String::isEmpty).count()
              : plan.deletes(item) ? 1 : 0;
      long all = target.hasCells() ? write.getValue().size() : 1;
      retracted += cleared;
      written += all - cleared;
      boolean update = !plan.deletes(item) && plan.held().containsKey(item);
      summary.add(
          new Change(
              plan.payload().pseudonym(),
              update ? "update" : plan.deletes(item) ? "delete" : "create",
              item,
              update ? List.copyOf(write.getValue().keySet()) : List.of()));
      if (!plan.deletes(item)) {
        run.tally().output(item.substring(0, item.indexOf('/')), 1);
      }
    }
    summary.written += written;
    summary.retracted += retracted;
    summary.delivered += written + retracted > 0 && !plan.payload().isStudy() ? 1 : 0;
    return written + retracted == 0 ? "" : written + " written, " + retracted + " retracted";
  }

  private List<Conflict> conflictsOf(DeliveryPlan plan) {
    List<Conflict> conflicts = new ArrayList<>();
    String subject = plan.payload().pseudonym();
    for (Map.Entry<String, List<String>> inConflict : plan.conflicts().entrySet()) {
      String item = inConflict.getKey();
      summary.add(new Change(subject, "conflict", item, inConflict.getValue()));
      for (String part : inConflict.getValue()) {
        conflicts.add(new Conflict(subject, item, part, Instant.now()));
        run.report(
            Finding.warning(
                    "conflict",
                    "The two sides hold different values, and neither was overwritten. Make them agree, or choose one with --resolve.")
                .about(subject)
                .in(part)
                .quoting(item));
      }
    }
    summary.conflicts += conflicts.size();
    return conflicts;
  }
}
