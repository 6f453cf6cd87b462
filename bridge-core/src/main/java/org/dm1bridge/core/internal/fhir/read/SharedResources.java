package org.dm1bridge.core.internal.fhir.read;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.fhir.normalise.ResourceNormaliser;
import org.dm1bridge.core.internal.fhir.normalise.ResourceParser;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * What belongs to no one subject: sites, staff, medications, questionnaires and a protocol. They
 * are found by alias, and stay on the shelf until they are needed. Thread-safe.
 */
final class SharedResources {
  static final String NO_TABLE = "no table reads this type";

  private static final Finding NOT_READ =
      Finding.info(
          "resource-type-not-read",
          "No mapping table has a place for this type of resource, so it was passed over.");

  private final ResourceSpillFile shelf;
  private final ResourceNormaliser preparer;
  private final Map<String, ResourceSpillFile.Place> byAlias = new HashMap<>();
  private final SortedMap<Integer, ResourceSpillFile.Place> all = new TreeMap<>();
  private final List<ResourceSpillFile.Place> roots = new ArrayList<>();
  private final Map<ResourceSpillFile.Place, SourceValue> unused = new HashMap<>();
  private Ledger ledger = new Ledger();

  /** Indexes them, and accounts for the types that are not read. */
  SharedResources(ResourceCollector intake, ResourceNormaliser preparer) throws IOException {
    this.preparer = preparer;
    shelf = intake.shelf;
    Set<String> passedOver = new HashSet<>();
    Set<String> ambiguous = new HashSet<>();
    for (Iterator<SortedSpool.Group> groups = intake.others.groups(); groups.hasNext(); ) {
      List<ResourceSpillFile.Place> places =
          ResourceSpillFile.Place.decode(groups.next().records());
      List<RawResource> copies = places.stream().map(shelf::get).toList();
      RawResource newest = ResourceVersions.newest(copies);
      AllowList.Role role = intake.allowed.role(newest.type());
      if (newest.bytes().length == 0) {
        boolean attachment = role == AllowList.Role.ATTACHMENT;
        intake.strays.stop(
            newest,
            attachment ? Fate.WITHHELD : Fate.UNMAPPED,
            attachment ? "an attachment" : NO_TABLE,
            passedOver.add(newest.type()) && !attachment ? NOT_READ : null);
        continue;
      }
      ResourceSpillFile.Place place = places.get(copies.indexOf(newest));
      all.put(place.number(), place);
      for (int i = 0; i < copies.size(); i++) {
        // Two bundles may each call a different medication by one id, so a copy that is not older
        // keeps its own URL.
        boolean ownUrl =
            !copies.get(i).fullUrl().isEmpty()
                && ResourceVersions.compare(copies.get(i), newest) == 0
                && differ(copies.get(i), newest);
        ResourceSpillFile.Place meant = ownUrl ? places.get(i) : place;
        for (String alias : copies.get(i).aliases()) {
          ResourceSpillFile.Place other = byAlias.put(alias, meant);
          if (other != null && !other.equals(meant)) {
            ambiguous.add(alias);
          }
        }
      }
      if (role == AllowList.Role.STUDY
          || (role == AllowList.Role.PROTOCOL && standsAlone(newest))) {
        roots.add(place);
      }
    }
    byAlias.keySet().removeAll(ambiguous);
  }

  /**
   * Whether a part of a protocol is wanted even if nothing refers to it, as a row of a trial design
   * dataset is.
   */
  private static boolean standsAlone(RawResource entry) {
    return entry.type().equals("ResearchStudy")
        || entry.subject().startsWith("ResearchStudy/")
        || (entry.type().equals("PlanDefinition") && entry.text().contains(RowOrigin.URL));
  }

  private boolean differ(RawResource copy, RawResource newest) {
    return copy.type().equals("Medication")
        && !Arrays.equals(copy.bytes(), newest.bytes())
        && preparer.prepare(copy).resource() instanceof Medication one
        && preparer.prepare(newest).resource() instanceof Medication other
        && !one.getCode().equalsDeep(other.getCode());
  }

  @Nullable RawResource find(String alias) {
    ResourceSpillFile.Place place = byAlias.get(alias);
    return place == null ? null : shelf.get(place);
  }

  /** Notes that what an alias means has gone into a resource of the hub. */
  synchronized void used(String alias, Resource into) {
    SourceValue value = unused.remove(byAlias.get(alias));
    if (value != null && Parties.isShared(into)) {
      ledger.place(value, Fate.MAPPED, into, into, "");
    } else if (value != null) {
      // An inlined medication goes wherever the statements that name it do.
      Medication inlined = new Medication();
      inlined.setId("inlined");
      ledger.place(value, Fate.MAPPED, inlined, inlined, "code");
      ledger.deliver(inlined, inlined, "code", "", "", "");
    }
  }

  /** Counts them all, and adds the questionnaires and the protocol with all that it refers to. */
  synchronized void addTo(HubRecord study) {
    ledger = study.ledger();
    for (ResourceSpillFile.Place place : all.values()) {
      SourceValue value = shelf.get(place).countIn(study);
      value.stop(Fate.UNMAPPED, "nothing of it is needed");
      unused.put(place, value);
    }
    SortedMap<Integer, Resource> reached = new TreeMap<>();
    Set<ResourceSpillFile.Place> seen = new HashSet<>(roots);
    for (Deque<ResourceSpillFile.Place> waiting = new ArrayDeque<>(roots); !waiting.isEmpty(); ) {
      ResourceSpillFile.Place place = waiting.remove();
      RawResource entry = shelf.get(place);
      ResourceParser.Parsed parsed = new ResourceParser().parse(entry, true);
      parsed.findings().forEach(finding -> study.report(entry.locate(finding)));
      SourceValue value = Objects.requireNonNull(unused.get(place));
      Resource resource = parsed.resource();
      if (resource == null) {
        value.stop(Fate.REJECTED, "invalid resource");
        continue;
      }
      List<String> references = new ArrayList<>();
      Elements.walk(
          resource,
          Reference.class,
          reference ->
              references.add(ReferenceAliases.of(String.valueOf(reference.getReference()))));
      if (namesPeople(resource, references)) {
        value.stop(Fate.WITHHELD, "it names patients");
        continue;
      }
      resource.setId(
          new IdType(entry.id()).isIdPartValid() ? entry.id() : ResourceIds.of(entry.text()));
      resource.getMeta().setVersionId(null).setLastUpdated(null).setSource(null);
      reached.put(place.number(), resource);
      ledger.place(
          Objects.requireNonNull(unused.remove(place)), Fate.MAPPED, resource, resource, "");
      references.stream()
          .map(byAlias::get)
          .filter(next -> next != null && unused.containsKey(next) && seen.add(next))
          .forEach(waiting::add);
    }
    reached.values().forEach(study::add);
  }

  private static boolean namesPeople(Resource resource, List<String> references) {
    return (resource instanceof org.hl7.fhir.r4.model.Group group && group.hasMember())
        || references.stream()
            .map(ReferenceAliases::typeOf)
            .anyMatch(type -> type.equals("Patient") || type.equals("RelatedPerson"));
  }
}
