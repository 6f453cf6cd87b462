package org.dm1bridge.core.spi.hub;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.dm1bridge.core.Fate;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Follows each source value of one record through the hub.
 *
 * <p>A source {@linkplain #read reads} a value and {@linkplain #place places} it in an element, or
 * stops it. Later steps speak of elements only, and the ledger finds the values that they hold. A
 * value that is a whole resource is placed in the resource itself.
 */
public final class Ledger {
  /** The homes of the several values that one element holds, the latest first. */
  private record HomeChain(SourceValue.Home home, Object earlier) {}

  private final List<SourceValue> values = new ArrayList<>();

  /** By primitive or resource: a home, or {@link HomeChain}. */
  private final IdentityHashMap<Base, Object> links = new IdentityHashMap<>();

  /** For a resource in the {@link ElementPool}: pairs of a shared primitive and its link. */
  private final IdentityHashMap<Resource, Object[]> pooled = new IdentityHashMap<>(2);

  /**
   * Once {@link #keepBrief} is called: the first delivery to each dataset, which stands for all.
   */
  private @Nullable Map<String, List<SourceValue.Delivery>> firstDeliveries;

  /** Whether any value is in an element. In FHIR input all are whole resources. */
  private boolean hasCells;

  /** Counts a value. It is unmapped until it is placed or stopped. */
  public SourceValue read(String file, int line, String group, String field) {
    SourceValue value = new SourceValue(file, line, group, field);
    values.add(value);
    return value;
  }

  public List<SourceValue> values() {
    return values;
  }

  /** From here on, notes only the first dataset that each value goes to, and none of its cells. */
  public void keepBrief() {
    firstDeliveries = new HashMap<>();
  }

  /** Takes over the values of another ledger, whose elements this one does not know yet. */
  public void addAll(Ledger other) {
    values.addAll(other.values);
    links.putAll(other.links);
    pooled.putAll(other.pooled);
    hasCells |= other.hasCells;
  }

  /** Notes that a value is now, mapped or kept, in this element of a resource. */
  public void place(SourceValue value, Fate fate, Resource resource, Base element, String path) {
    if (value.fate != Fate.MAPPED) {
      value.fate = fate;
    }
    SourceValue.Home home = value.addHome(resource, path);
    hasCells |= !(element instanceof Resource);
    leaves(
        element,
        leaf -> {
          Object earlier = links.put(leaf, home);
          if (earlier != null) {
            links.put(leaf, new HomeChain(home, earlier));
          }
        });
  }

  /**
   * Notes a value that an element implies without holding it, such as an unticked box beside a
   * ticked one. It shares the element's fate, but is the source of no cell and of no finding.
   */
  public void placeImplied(SourceValue value, Resource resource, Base element, String path) {
    value.implied = true;
    place(value, Fate.MAPPED, resource, element, path);
  }

  /** Notes that one element took the place of another, as a rebuilt resource does. */
  public void moved(Base from, Base to, Resource resource) {
    for (SourceValue.Home home : homesIn(resource, from)) {
      home.value().removeHome(home);
      place(home.value(), home.value().fate, resource, to, home.path());
    }
  }

  /** Notes that a resource, or an element of it, was made less precise. */
  public void generalise(Resource resource, Base element, String why) {
    homesIn(resource, element).forEach(home -> home.value().generalise(why));
  }

  /** Notes that an element or resource was taken out. A value stops once it has no home left. */
  public void remove(Base element, Fate fate, String why) {
    Consumer<SourceValue.Home> leave =
        home -> {
          if (home.value().removeHome(home) && home.value().firstHome() == null) {
            home.value().stop(fate, why);
          }
        };
    Elements.walk(element, within -> each(links.remove(within), leave));
    Object[] pairs = element instanceof Resource resource ? pooled.remove(resource) : null;
    for (int i = 1; pairs != null && i < pairs.length; i += 2) {
      each(pairs[i], leave);
    }
  }

  /** Stops every value, as when the subject is withheld. */
  public void stopAll(Fate fate, String why) {
    values.forEach(value -> value.stop(fate, why));
    links.clear();
    pooled.replaceAll((resource, pairs) -> new Object[0]);
  }

  /** Notes that an element of a resource gave a cell of a tabular target. */
  public void deliver(
      Resource resource, Base element, String path, String dataset, String seq, String variable) {
    if (!(element instanceof Resource)) {
      for (SourceValue.Home home : homesIn(resource, element)) {
        boolean implied = home.value().implied;
        deliver(
            home.value(),
            new SourceValue.Delivery(
                home.resource(),
                home.path(),
                dataset,
                implied ? "" : seq,
                implied ? "" : variable));
      }
    }
    for (SourceValue.Home home : homesIn(resource, resource)) {
      deliver(home.value(), new SourceValue.Delivery(resource, path, dataset, seq, variable));
      home.value().gaveCell(element);
      for (SourceValue.FreeText free : home.value().freeTexts) {
        if (!free.delivered && !(element instanceof Resource)) {
          leaves(element, leaf -> free.delivered |= free.text.equals(leaf.primitiveValue()));
        }
      }
    }
  }

  private void deliver(SourceValue value, SourceValue.Delivery delivery) {
    if (!value.isCarried()) {
      return;
    }
    if (value.deliveries.isEmpty()) {
      value.deliveries =
          firstDeliveries == null
              ? new ArrayList<>(List.of(delivery))
              : firstDeliveries.computeIfAbsent(delivery.dataset(), dataset -> List.of(delivery));
    } else if (firstDeliveries == null
        && !value.deliveries.get(value.deliveries.size() - 1).equals(delivery)) {
      value.deliveries.add(delivery);
    }
  }

  /**
   * Gives the reason for which the target cannot take a resource, or an element of it, should
   * nothing deliver it.
   */
  public void explain(Resource resource, Base element, String why) {
    for (SourceValue.Home home : homesIn(resource, element)) {
      if (home.value().deliveries.isEmpty()) {
        home.value().reason = why;
      }
    }
  }

  /** Notes that an element of a resource of FHIR input needs no cell, or is counted on its own. */
  public void excuse(Resource resource, Base element) {
    homesIn(resource, resource).forEach(home -> home.value().gaveCell(element));
  }

  /** After a tabular target has taken what it can: all that it did not take is unmapped. */
  public void closeUndelivered() {
    for (SourceValue value : values) {
      if (value.isCarried() && value.deliveries.isEmpty()) {
        value.fate = Fate.UNMAPPED;
        value.reason = value.reason.isEmpty() ? "the target has no place for it" : value.reason;
      }
    }
  }

  /** The value that an element holds, else the value that the whole resource is, else null. */
  public @Nullable SourceValue sourceOf(Resource resource, @Nullable Base element) {
    List<SourceValue.Home> homes = element == null ? List.of() : homesIn(resource, element);
    homes = homes.isEmpty() ? homesIn(resource, resource) : homes;
    for (int i = 0; i < homes.size(); i++) {
      if (!homes.get(i).value().implied) {
        return homes.get(i).value();
      }
    }
    return null;
  }

  /** Any value within a resource, which tells the file and line that it came from, or null. */
  public @Nullable SourceValue anySourceOf(Resource resource) {
    List<SourceValue> found = new ArrayList<>();
    Elements.walk(
        resource,
        within ->
            each(
                found.isEmpty() ? linkOf(resource, within) : null,
                home -> {
                  if (!home.value().implied) {
                    found.add(home.value());
                  }
                }));
    return found.isEmpty() ? null : found.get(0);
  }

  /** A home of each value that is in an element. */
  private List<SourceValue.Home> homesIn(Resource resource, Base element) {
    if (!hasCells && !(element instanceof Resource)) {
      return List.of();
    }
    if (isLeaf(element)) {
      Object link = linkOf(resource, element);
      if (!(link instanceof HomeChain)) {
        return link == null ? List.of() : List.of((SourceValue.Home) link);
      }
    }
    List<SourceValue.Home> homes = new ArrayList<>(2);
    leaves(element, leaf -> each(linkOf(resource, leaf), home -> addOnce(home, homes)));
    return homes;
  }

  private static void addOnce(SourceValue.Home home, List<SourceValue.Home> homes) {
    for (int i = 0; i < homes.size(); i++) {
      if (homes.get(i).value().equals(home.value())) {
        return;
      }
    }
    homes.add(home);
  }

  @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
  private @Nullable Object linkOf(Resource resource, Base leaf) {
    Object[] pairs = pooled.isEmpty() ? null : pooled.get(resource);
    for (int i = 0; pairs != null && i < pairs.length; i += 2) {
      if (pairs[i] == leaf) {
        return pairs[i + 1];
      }
    }
    return links.get(leaf);
  }

  private static void each(@Nullable Object link, Consumer<SourceValue.Home> action) {
    Object next = link;
    while (next instanceof HomeChain chain) {
      action.accept(chain.home());
      next = chain.earlier();
    }
    if (next != null) {
      action.accept((SourceValue.Home) next);
    }
  }

  /**
   * Values are tied to primitives, so that reading a Coding or just its code finds the same one.
   */
  private static void leaves(Base element, Consumer<Base> action) {
    if (isLeaf(element)) {
      action.accept(element);
    } else {
      Elements.walk(
          element,
          within -> {
            if (within instanceof PrimitiveType<?>) {
              action.accept(within);
            }
          });
    }
  }

  private static boolean isLeaf(Base element) {
    return element instanceof Resource || element instanceof PrimitiveType<?>;
  }

  /** Whether a resource shares its elements through the {@link ElementPool}. */
  boolean isPooled(Resource resource) {
    return pooled.containsKey(resource);
  }

  /** Starts to keep a resource's links apart, since a shared element cannot tell whose it is. */
  PooledLinks startPooling(Resource resource) {
    return new PooledLinks(resource, new ArrayList<>());
  }

  /** The links that were kept apart for a resource, or null if it shares nothing. */
  @Nullable PooledLinks endPooling(Resource resource) {
    Object[] pairs = pooled.remove(resource);
    return pairs == null ? null : new PooledLinks(resource, Arrays.asList(pairs));
  }

  /** The links of one resource, while its primitives are replaced one by one. */
  final class PooledLinks {
    private static final Object[] NONE = {};

    private final Resource resource;
    private final List<Object> pairs;

    private PooledLinks(Resource resource, List<Object> pairs) {
      this.resource = resource;
      this.pairs = pairs;
    }

    void move(Base own, Base shared) {
      Object link = hasCells ? links.remove(own) : null;
      if (link != null) {
        pairs.add(shared);
        pairs.add(link);
      }
    }

    void seal() {
      pooled.put(resource, pairs.toArray(NONE));
    }

    @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
    void restore(Base shared, Base own) {
      for (int i = 0; i < pairs.size(); i += 2) {
        if (pairs.get(i) == shared) {
          links.put(own, pairs.get(i + 1));
          return;
        }
      }
    }
  }
}
