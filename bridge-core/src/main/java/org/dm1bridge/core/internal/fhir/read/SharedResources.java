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
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Group;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * What belongs to no one subject: sites, staff, medications, questionnaires and a protocol. They
 * are found by alias, and stay on disk until they are needed. Thread-safe.
 */
final class SharedResources {
  static final String NO_TABLE = "no table reads this type";

  private static final Finding NOT_READ =
      Finding.info(
          "resource-type-not-read",
          "No mapping table has a place for this type of resource, so it was passed over.");

  private final ResourceSpillFile spill;
  private final AllowList allowed;
  private final ResourceNormaliser normaliser;
  private final Map<String, SpillEntry> byAlias = new HashMap<>();
  private final SortedMap<Integer, SpillEntry> all = new TreeMap<>();
  private final List<SpillEntry> roots = new ArrayList<>();
  private final Map<SpillEntry, SourceValue> unused = new HashMap<>();
  private Ledger ledger = new Ledger();

  /** Indexes them, and accounts for the types that are not read. */
  SharedResources(ResourceCollector collector, ResourceNormaliser normaliser) throws IOException {
    this.normaliser = normaliser;
    spill = collector.spill;
    allowed = collector.allowed;
    Set<String> passedOver = new HashSet<>();
    Set<String> ambiguous = new HashSet<>();
    for (Iterator<SortedSpool.Group> groups = collector.others.groups(); groups.hasNext(); ) {
      List<SpillEntry> entries = SpillEntry.decode(groups.next().records());
      List<RawResource> copies = entries.stream().map(spill::get).toList();
      RawResource newest = ResourceVersions.newest(copies);
      AllowList.Role role = ResourceCollector.roleOf(newest, collector.allowed);
      if (newest.bytes().length == 0) {
        boolean attachment = role == AllowList.Role.ATTACHMENT;
        collector.orphans.stop(
            newest,
            attachment ? Fate.WITHHELD : Fate.UNMAPPED,
            attachment ? "an attachment" : allowed.whyUnread(newest.type(), NO_TABLE),
            passedOver.add(newest.type()) && !attachment ? NOT_READ : null);
        continue;
      }
      SpillEntry entry = entries.get(copies.indexOf(newest));
      all.put(entry.number(), entry);
      for (int i = 0; i < copies.size(); i++) {
        // Two bundles may each call a different medication by one id, so a copy that is not older
        // keeps its own URL.
        boolean ownUrl =
            !copies.get(i).fullUrl().isEmpty()
                && ResourceVersions.compare(copies.get(i), newest) == 0
                && differ(copies.get(i), newest);
        SpillEntry meant = ownUrl ? entries.get(i) : entry;
        for (String alias : copies.get(i).aliases()) {
          SpillEntry other = byAlias.put(alias, meant);
          if (other != null && !other.equals(meant)) {
            ambiguous.add(alias);
          }
        }
      }
      if (role == AllowList.Role.STUDY
          || (role == AllowList.Role.PROTOCOL && standsAlone(newest))) {
        roots.add(entry);
      }
    }
    byAlias.keySet().removeAll(ambiguous);
  }

  /** Whether a part of a protocol is read even if nothing refers to it, like a trial design row. */
  private static boolean standsAlone(RawResource raw) {
    return raw.type().equals("ResearchStudy")
        || raw.subject().startsWith("ResearchStudy/")
        || (raw.type().equals("PlanDefinition") && raw.text().contains(RowOrigin.URL));
  }

  private boolean differ(RawResource copy, RawResource newest) {
    return copy.type().equals("Medication")
        && !Arrays.equals(copy.bytes(), newest.bytes())
        && normaliser.normalise(copy).resource() instanceof Medication one
        && normaliser.normalise(newest).resource() instanceof Medication other
        && !(one.getCode().equalsDeep(other.getCode())
            && (one.hasCode()
                || Base.compareDeep(one.getIngredient(), other.getIngredient(), true)));
  }

  @Nullable RawResource find(String alias) {
    SpillEntry entry = byAlias.get(alias);
    return entry == null ? null : spill.get(entry);
  }

  /** Notes that what an alias means has gone into a resource of the hub. */
  synchronized void markUsed(String alias, Resource into) {
    SourceValue value = unused.remove(byAlias.get(alias));
    if (value != null && Parties.isShared(into)) {
      ledger.place(value, Fate.MAPPED, into, into, "");
    } else if (value != null) {
      // An inlined medication or a copied device goes wherever the resources that name it do.
      Medication inlined = new Medication();
      inlined.setId("inlined");
      ledger.place(value, Fate.MAPPED, inlined, inlined, "code");
      ledger.deliver(inlined, inlined, "code", "", "", "");
    }
  }

  /** Counts them all, and adds the questionnaires and the protocol with all that it refers to. */
  synchronized void addTo(HubRecord study) {
    ledger = study.ledger();
    for (SpillEntry entry : all.values()) {
      RawResource raw = spill.get(entry);
      SourceValue value = raw.countIn(study);
      value.stop(Fate.UNMAPPED, allowed.whyUnread(raw.type(), "nothing of it is needed"));
      unused.put(entry, value);
    }
    SortedMap<Integer, Resource> reached = new TreeMap<>();
    Set<SpillEntry> seen = new HashSet<>(roots);
    for (Deque<SpillEntry> waiting = new ArrayDeque<>(roots); !waiting.isEmpty(); ) {
      SpillEntry entry = waiting.remove();
      RawResource raw = spill.get(entry);
      ResourceParser.Parsed parsed = new ResourceParser().parse(raw, true);
      if (parsed.resource() != null) {
        ResourceNormaliser.dropInvalid(parsed.resource(), parsed.findings());
      }
      raw.report(parsed.findings(), study);
      SourceValue value = Objects.requireNonNull(unused.get(entry));
      Resource resource = parsed.resource();
      if (resource == null) {
        value.stop(Fate.REJECTED, "invalid resource");
        continue;
      }
      List<String> references =
          References.referencesIn(resource).stream()
              .map(reference -> ReferenceAliases.of(String.valueOf(reference.getReference())))
              .toList();
      if (namesPeople(resource, references)) {
        value.stop(Fate.WITHHELD, "it names patients");
        continue;
      }
      resource.setId(new IdType(raw.id()).isIdPartValid() ? raw.id() : ResourceIds.of(raw.text()));
      resource.getMeta().setVersionId(null).setLastUpdated(null).setSource(null);
      reached.put(entry.number(), resource);
      ledger.place(
          Objects.requireNonNull(unused.remove(entry)), Fate.MAPPED, resource, resource, "");
      references.stream()
          .map(byAlias::get)
          .filter(next -> next != null && unused.containsKey(next) && seen.add(next))
          .forEach(waiting::add);
    }
    reached.values().forEach(study::add);
  }

  private static boolean namesPeople(Resource resource, List<String> references) {
    return (resource instanceof Group group && group.hasMember())
        || references.stream()
            .map(ReferenceAliases::typeOf)
            .anyMatch(type -> type.equals("Patient") || type.equals("RelatedPerson"));
  }
}
