package org.dm1bridge.sync.internal.destination;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.redcap.ProjectWriter;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.plan.DeliveryPlan;
import org.dm1bridge.sync.internal.plan.Payload;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.jspecify.annotations.Nullable;

/** Writes to a REDCap project: the cells that differ, and no others. */
public final class RedcapSyncTarget implements SyncTarget {
  private final Endpoint.Redcap endpoint;
  private final Run run;
  private final ProjectWriter project;
  private final Map<String, String> idsByKey = new HashMap<>();

  public RedcapSyncTarget(Endpoint.Redcap endpoint, Run run) {
    this.endpoint = endpoint;
    this.run = run;
    project =
        ServerClients.redcap(endpoint)
            .writer(endpoint.token().read(run.options().environment()), run);
  }

  @Override
  public String identity() {
    return endpoint.describe(project.projectId());
  }

  @Override
  public String structure() {
    return Fingerprints.structure(project.definition());
  }

  @Override
  public boolean hasCells() {
    return true;
  }

  @Override
  public void prepare() {
    project.open().forEach(id -> idsByKey.put(run.key().hash(id), id));
  }

  @Override
  public boolean stillHas(String targetKey) {
    return idsByKey.containsKey(targetKey);
  }

  @Override
  public Payload.Content contentOf(SubjectRecord record) {
    ProjectWriter.Cells cells = project.toCells(record);
    // A record id that is an identifier left this project as its hash.
    String id = ProjectWriter.recordIdOf(record);
    return new Payload.Content(
        stillHas(id) ? id : run.key().hash(id),
        id,
        cells.items(),
        cells.inexact(),
        cells.foreign());
  }

  @Override
  public boolean mayBeHidden(
      String item,
      Map<String, String> held,
      String part,
      @Nullable String value,
      Set<String> forms) {
    return value == null && forms.contains(ProjectWriter.formOf(item));
  }

  private String idOf(DeliveryPlan plan) {
    return idsByKey.getOrDefault(
        plan.payload().content().targetKey(), plan.payload().content().id());
  }

  @Override
  public void read(List<DeliveryPlan> plans) {
    ProjectWriter.Export export =
        project.export(
            plans.stream()
                .filter(plan -> stillHas(plan.payload().content().targetKey()))
                .map(this::idOf)
                .toList());
    for (DeliveryPlan plan : plans) {
      Map<String, Map<String, String>> items = export.records().get(idOf(plan));
      String why = export.missed().get(idOf(plan));
      if (why != null) {
        plan.fail(why);
      } else if (items != null) {
        plan.found(items, export.hidden());
      }
    }
  }

  @Override
  public void write(List<DeliveryPlan> plans) {
    Map<ProjectWriter.Edit, DeliveryPlan> edits = new LinkedHashMap<>();
    for (DeliveryPlan plan : plans) {
      try {
        if (plan.deletesSubject()) {
          project.delete(idOf(plan));
          idsByKey.remove(plan.payload().content().targetKey());
        } else {
          plan.writes().forEach((item, parts) -> write(plan, item, parts, edits));
        }
      } catch (BridgeException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        plan.fail(String.valueOf(e.getMessage()));
      }
    }
    for (Map.Entry<ProjectWriter.Edit, String> refusal : project.write(edits.keySet()).entrySet()) {
      ProjectWriter.Edit edit = refusal.getKey();
      DeliveryPlan plan = Objects.requireNonNull(edits.get(edit));
      plan.refuse(edit.item(), edit.column());
      run.report(
          Finding.error(
                  "import-refused",
                  "REDCap refused this value, which is tried again on the next run. Mend it in the source, or change the field.")
              .about(plan.payload().pseudonym())
              .in(edit.column())
              .quoting(refusal.getValue()));
    }
  }

  private void write(
      DeliveryPlan plan,
      String item,
      Map<String, String> parts,
      Map<ProjectWriter.Edit, DeliveryPlan> edits) {
    if (plan.deletes(item) && ProjectWriter.repeats(item)) {
      project.delete(idOf(plan), item);
      return;
    }
    String pseudonym = plan.payload().pseudonym();
    parts.forEach(
        (column, text) -> {
          edits.put(new ProjectWriter.Edit(idOf(plan), item, column, text), plan);
          // A resource marks rejected and withheld cells alike, so both are cleared, with a
          // warning.
          if (text.isEmpty() && project.wasUnread(pseudonym, item, column)) {
            run.report(
                Finding.warning(
                        "cleared-unread",
                        "This cell is cleared, because its value was rejected or withheld on its way to the source. Mend it where it was entered.")
                    .about(pseudonym)
                    .in(column));
          }
        });
  }
}
