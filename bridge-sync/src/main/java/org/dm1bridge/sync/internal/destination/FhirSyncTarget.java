package org.dm1bridge.sync.internal.destination;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.fhir.FhirResources;
import org.dm1bridge.core.engine.fhir.FhirServer;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.plan.DeliveryPlan;
import org.dm1bridge.sync.internal.plan.Payload;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Writes to a FHIR server: one transaction for each subject, with the resources that differ. */
public final class FhirSyncTarget implements SyncTarget {
  private static final int IDS_PER_SEARCH = 50;
  private static final int FAILURES_IN_A_ROW = 10;
  private static final String ORIGIN = "extension:" + RowOrigin.URL.replace(Fhir.extension(""), "");
  private static final Set<String> SHARED =
      Set.of("Organization", "Practitioner", "Medication", "Questionnaire");

  private final Endpoint.Server endpoint;
  private final Run run;
  private final FhirServer server;
  private final Set<String> sharedSent = new HashSet<>();
  private int failuresInARow;

  public FhirSyncTarget(Endpoint.Server endpoint, Run run) {
    this.endpoint = endpoint;
    this.run = run;
    server = ServerClients.fhir(endpoint, run.options().environment());
  }

  @Override
  public String identity() {
    return endpoint.describe();
  }

  @Override
  public boolean hasCells() {
    return false;
  }

  @Override
  public Payload.Content contentOf(SubjectRecord record) {
    List<String> foreign =
        record.resources().stream()
            .filter(
                resource ->
                    !(resource instanceof Patient)
                        && !Parties.isShared(resource)
                        && RowOrigin.of(resource) == null)
            .map(Fhir::key)
            .toList();
    String patient = Fhir.key(record.patient());
    return new Payload.Content(
        run.key().hash(patient), patient, itemsOf(record), Map.of(), foreign);
  }

  @Override
  public Map<String, Map<String, String>> itemsOf(HubRecord record) {
    Map<String, Map<String, String>> items = new LinkedHashMap<>();
    for (Resource resource : record.resources()) {
      items.put(Fhir.key(resource), ResourceParts.split(FhirResources.json(resource)));
    }
    return items;
  }

  @Override
  public boolean isShared(String item) {
    return SHARED.contains(ResourceParts.typeOf(item));
  }

  @Override
  public boolean isEquivalent(String one, String other) {
    return ResourceParts.meaning(one).equals(ResourceParts.meaning(other));
  }

  @Override
  public boolean mayBeHidden(
      String item,
      Map<String, String> held,
      String part,
      @Nullable String value,
      Set<String> forms) {
    String old = held.get(part);
    if (old == null) {
      return value != null && value.contains(Fhir.DATA_ABSENT);
    }
    String origin =
        ResourceParts.parse(held.getOrDefault(ORIGIN, "{}"))
            .at("/extension/0/valueString")
            .asText();
    // The Patient and an event's Encounter are made of many forms, and a link leads to another.
    boolean exposed =
        item.startsWith("Patient/")
            || origin.startsWith("redcap_event/")
            || forms.contains(origin.split("/", -1)[0])
            || part.equals("encounter")
            || part.equals("context");
    return exposed && (value == null || ResourceParts.saysLess(value, old));
  }

  @Override
  public void read(List<DeliveryPlan> plans) {
    Map<String, Set<String>> wanted = new TreeMap<>();
    for (DeliveryPlan plan : plans) {
      for (String item : plan.items()) {
        wanted
            .computeIfAbsent(ResourceParts.typeOf(item), type -> new TreeSet<>())
            .add(ResourceParts.idOf(item));
      }
    }
    Map<String, Map<String, String>> found = new HashMap<>();
    Map<String, String> unknownTypes = new HashMap<>();
    wanted.forEach(
        (type, ids) -> {
          try {
            for (List<String> some : Iterables.partition(ids, IDS_PER_SEARCH)) {
              server.search(
                  type + "?_id=" + FhirServer.anyOf(some) + "&_count=" + IDS_PER_SEARCH,
                  match -> found.put(match.key(), ResourceParts.split(match.json())));
            }
          } catch (BridgeException e) {
            if (FhirServer.statusOf(e) != 404 || type.equals("Patient")) {
              throw e;
            }
            unknownTypes.put(type, "The server has no " + type + " resources.");
          }
        });
    for (DeliveryPlan plan : plans) {
      Map<String, Map<String, String>> own = new HashMap<>();
      plan.items().stream()
          .filter(found::containsKey)
          .forEach(item -> own.put(item, found.get(item)));
      plan.found(own, Set.of());
      plan.items().stream()
          .map(item -> unknownTypes.get(ResourceParts.typeOf(item)))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(plan::fail);
    }
  }

  @Override
  public void write(List<DeliveryPlan> plans) {
    for (DeliveryPlan plan : plans) {
      ObjectNode bundle = ResourceParts.JSON.createObjectNode();
      bundle.put("resourceType", "Bundle").put("type", "transaction");
      ArrayNode entries = bundle.putArray("entry");
      plan.writes().keySet().stream()
          .filter(item -> !sharedSent.contains(item))
          .forEach(item -> addEntry(plan, item, entries.addObject()));
      if (entries.isEmpty()) {
        continue;
      }
      try {
        confirm(server.transaction(ResourceParts.text(bundle)), entries.size());
        plan.writes().keySet().stream().filter(this::isShared).forEach(sharedSent::add);
        failuresInARow = 0;
      } catch (BridgeException e) {
        int status = FhirServer.statusOf(e);
        // Giving up on a server that is down must not let a few bad subjects block the others.
        if (status == 401
            || Thread.currentThread().isInterrupted()
            || (status / 100 != 4 && ++failuresInARow % FAILURES_IN_A_ROW == 0 && !server.isUp())) {
          throw e;
        }
        plan.fail(String.valueOf(e.getMessage()));
      }
    }
  }

  private static void addEntry(DeliveryPlan plan, String item, ObjectNode entry) {
    Map<String, String> held = plan.held().getOrDefault(item, Map.of());
    ObjectNode request = entry.putObject("request");
    request.put("method", plan.deletes(item) ? "DELETE" : "PUT").put("url", item);
    if (held.containsKey(ResourceParts.VERSION)) {
      // The server then refuses to overwrite an edit that was made after the comparison.
      request.put("ifMatch", "W/\"" + held.get(ResourceParts.VERSION) + "\"");
    }
    if (!plan.deletes(item)) {
      Map<String, String> parts =
          new LinkedHashMap<>(plan.payload().content().items().getOrDefault(item, Map.of()));
      parts.replaceAll((name, value) -> "");
      parts.putAll(held);
      parts.putAll(plan.writes().getOrDefault(item, Map.of()));
      parts.remove(ResourceParts.VERSION);
      parts.values().removeIf(String::isEmpty);
      entry
          .put("fullUrl", Fhir.BASE + item)
          .set("resource", ResourceParts.join(item, parts.values()));
    }
  }

  private static void confirm(String answer, int sent) {
    JsonNode entries = ResourceParts.parse(answer).path("entry");
    if (entries.size() != sent
        || !entries
            .valueStream()
            .allMatch(entry -> entry.at("/response/status").asText().startsWith("2"))) {
      throw new BridgeException(
          "server-failed", "The server did not confirm every entry of the transaction.");
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
