package org.dm1bridge.core.spi.hub;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * FHIR resources that travel together, with the ledger of their source values and the findings
 * about them. A plain record holds what belongs to the study: questionnaires and the protocol. One
 * thread works on a record at a time.
 */
public class HubRecord {
  private static final int MOST_UNPOOLED = 5_000;
  private static final ThreadLocal<Boolean> CHECKS_POOLING = ThreadLocal.withInitial(() -> false);

  private final Map<String, Resource> resources = new LinkedHashMap<>();
  private final Ledger ledger = new Ledger();
  private final KnownIdentifiers secrets = new KnownIdentifiers();
  private final WithheldValues withheld = new WithheldValues();
  private final Set<String> choices = new HashSet<>();
  private final List<Finding> findings = new ArrayList<>();
  private final List<UncodedTerm> uncoded = new ArrayList<>();

  private final boolean checksPooling = CHECKS_POOLING.get();
  private final ElementPool pool = new ElementPool(ledger, checksPooling);

  /**
   * Has each record that a mapping makes pool its elements however few they are, and fail if a
   * pooled resource is changed outside {@link #edit}. Tests use it to treat small subjects as large
   * ones.
   */
  public static <T> T withCheckedPooling(Supplier<T> mapping) {
    CHECKS_POOLING.set(true);
    try {
      return mapping.get();
    } finally {
      CHECKS_POOLING.remove();
    }
  }

  /** Makes the last check of {@link #withCheckedPooling}. Otherwise it does nothing. */
  public final void checkPooling() {
    pool.checkUnchanged();
  }

  /** Adds a resource that has its id, in place of any with the same type and id. */
  public final void add(Resource resource) {
    resources.put(Fhir.key(resource), resource);
  }

  /** Whether the record has so many resources that a source should save room where it can. */
  public final boolean isLarge() {
    return checksPooling || resources.size() > MOST_UNPOOLED;
  }

  /**
   * Says that a resource is complete. From here on it may share elements with others, so that only
   * {@link #edit} may change it.
   */
  public final void settle(Resource resource) {
    if (isLarge() && ElementPool.suits(resource) && !ledger.isPooled(resource)) {
      pool.share(resource);
    }
  }

  /** Changes a resource that may have been {@linkplain #settle settled}, and settles it. */
  public final <T extends Resource> void edit(T resource, Consumer<T> change) {
    pool.unshare(resource);
    workOn(resource, () -> change.accept(resource));
    settle(resource);
  }

  /** Does some work on one resource, so that a {@link SubjectFailure} can name it. */
  public final void workOn(Resource resource, Runnable work) {
    SubjectFailure.locate(
        work,
        failure -> {
          SourceValue whole = ledger.sourceOf(resource, null);
          SourceValue place = whole != null ? whole : ledger.anySourceOf(resource);
          return (place == null ? failure : failure.at(place.file(), place.line()))
              .in(resource.fhirType());
        });
  }

  /** {@linkplain #edit Edits} each resource. */
  public final void editAll(Consumer<Resource> change) {
    for (Resource resource : resources.values()) {
      edit(resource, change);
    }
  }

  /** Gives each resource its own elements back, so that it can be changed without {@link #edit}. */
  public final void unsettle() {
    resources.values().forEach(pool::unshare);
  }

  /**
   * The resources, as a view that must not be changed while it is iterated. To change a subject's
   * Observation or QuestionnaireResponse, {@linkplain #edit edit} it.
   */
  public final Collection<Resource> resources() {
    return Collections.unmodifiableCollection(resources.values());
  }

  /** The resources of one type, as a new list. */
  public final <T extends Resource> List<T> all(Class<T> type) {
    List<T> found = new ArrayList<>();
    for (Resource resource : resources.values()) {
      if (type.isInstance(resource)) {
        found.add(type.cast(resource));
      }
    }
    return found;
  }

  /** The resource that a relative reference names, or null. */
  public final @Nullable Resource resolve(@Nullable String reference) {
    return resources.get(reference);
  }

  /** Takes resources out, with every reference to them, and gives their values this fate. */
  public final void remove(Collection<? extends Resource> unwanted, Fate fate, String why) {
    Set<String> gone = new HashSet<>();
    for (Resource resource : unwanted) {
      gone.add(Fhir.key(resource));
      ledger.remove(resource, fate, why);
    }
    if (!resources.keySet().removeAll(gone)) {
      return;
    }
    Predicate<Base> dropDangling =
        element -> {
          boolean dangling =
              element instanceof Reference link && gone.contains(link.getReference());
          if (dangling) {
            ledger.remove(element, fate, why);
          }
          return dangling;
        };
    editAll(resource -> Elements.removeIf(resource, dropDangling));
  }

  /** Puts the resources in an order that does not depend on the order of the input. */
  public final void sort() {
    List<SortKey> sorted = new ArrayList<>(resources.size());
    resources.forEach(
        (key, resource) -> {
          String type = resource instanceof Patient ? "" : resource.fhirType();
          sorted.add(new SortKey(key, type, RowOrigin.of(resource), resource));
        });
    sorted.sort(SortKey::compare);
    resources.clear();
    sorted.forEach(keyed -> resources.put(keyed.key(), keyed.resource()));
  }

  /** By type with the Patient first, then as the source's rows were, and then by id. */
  private record SortKey(String key, String type, @Nullable RowOrigin origin, Resource resource) {
    private static final Comparator<@Nullable RowOrigin> ROWS =
        Comparator.nullsLast(RowOrigin.ORDER);

    static int compare(SortKey a, SortKey b) {
      int order = a.type.compareTo(b.type);
      order = order != 0 ? order : ROWS.compare(a.origin, b.origin);
      return order != 0 ? order : a.key.compareTo(b.key);
    }
  }

  public final Ledger ledger() {
    return ledger;
  }

  /** The identifying texts that were withheld, and must not turn up anywhere else. */
  public KnownIdentifiers secrets() {
    return secrets;
  }

  /** The values that privacy held back, by where they would have been. */
  public final WithheldValues withheld() {
    return withheld;
  }

  /** The texts that a field map made of choices, which are no free text. Add to the set itself. */
  public final Set<String> choices() {
    return choices;
  }

  /** The terms that still need coding, once for each place. Add to the list itself. */
  public final List<UncodedTerm> uncoded() {
    return uncoded;
  }

  /** The findings so far. The report adds the subject to each. */
  public final List<Finding> findings() {
    return findings;
  }

  public final void report(Finding finding) {
    findings.add(finding);
  }

  /**
   * Reports a finding at the file, line and field that an element, or else its resource, came from.
   */
  public final void report(Finding finding, Resource resource, @Nullable Base element) {
    Finding explained = withheld.explain(finding, resource);
    if (explained != null) {
      findings.add(explained);
      return;
    }
    SourceValue exact = ledger.sourceOf(resource, element);
    findings.add(
        exact != null
            ? exact.locate(finding)
            : NearestSource.locate(finding, resource, ledger, withheld));
  }
}
