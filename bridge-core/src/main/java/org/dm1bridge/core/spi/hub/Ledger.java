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
  /** The homes that one element is, where there are several: the latest first. */
  private record Several(SourceValue.Home home, Object earlier) {}

  private final List<SourceValue> values = new ArrayList<>();

  /** By primitive or resource: a home, or {@link Several}. */
  private final IdentityHashMap<Base, Object> links = new IdentityHashMap<>();

  /** For a resource with {@link ElementPool}: its primitives and their links, in turns. */
  private final IdentityHashMap<Resource, Object[]> aside = new IdentityHashMap<>(2);

  /** By dataset, what stands for all deliveries to it; null if each is wanted. */
  private @Nullable Map<String, List<SourceValue.Delivery>> brief;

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
    brief = new HashMap<>();
  }

  /** Takes over the values of another ledger, whose elements this one does not know yet. */
  public void addAll(Ledger other) {
    values.addAll(other.values);
    links.putAll(other.links);
    aside.putAll(other.aside);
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
            links.put(leaf, new Several(home, earlier));
          }
        });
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
    Object[] ties = element instanceof Resource resource ? aside.remove(resource) : null;
    for (int i = 1; ties != null && i < ties.length; i += 2) {
      each(ties[i], leave);
    }
  }

  /** Stops every value, as when the subject is withheld. */
  public void stopAll(Fate fate, String why) {
    values.forEach(value -> value.stop(fate, why));
    links.clear();
    aside.replaceAll((resource, ties) -> new Object[0]);
  }

  /** Notes that an element of a resource gave a cell of a tabular target. */
  public void deliver(
      Resource resource, Base element, String path, String dataset, String seq, String variable) {
    if (!(element instanceof Resource)) {
      for (SourceValue.Home home : homesIn(resource, element)) {
        deliver(
            home.value(),
            new SourceValue.Delivery(home.resource(), home.path(), dataset, seq, variable));
      }
    }
    for (SourceValue.Home home : homesIn(resource, resource)) {
      deliver(home.value(), new SourceValue.Delivery(resource, path, dataset, seq, variable));
      for (SourceValue.Typed typed : home.value().typed) {
        if (!typed.delivered && !(element instanceof Resource)) {
          leaves(element, leaf -> typed.delivered |= typed.text.equals(leaf.primitiveValue()));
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
          brief == null
              ? new ArrayList<>(List.of(delivery))
              : brief.computeIfAbsent(delivery.dataset(), dataset -> List.of(delivery));
    } else if (brief == null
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

  /** After a tabular target has taken what it can: all that it did not take is unmapped. */
  public void closeUndelivered() {
    for (SourceValue value : values) {
      if (value.isCarried() && value.deliveries.isEmpty()) {
        value.fate = Fate.UNMAPPED;
        value.reason = value.reason.isEmpty() ? "the target has no place for it" : value.reason;
      }
    }
  }

  /** The value that an element holds, or else that which its resource is, or null. */
  public @Nullable SourceValue sourceOf(Resource resource, @Nullable Base element) {
    List<SourceValue.Home> homes = element == null ? List.of() : homesIn(resource, element);
    homes = homes.isEmpty() ? homesIn(resource, resource) : homes;
    return homes.isEmpty() ? null : homes.get(0).value();
  }

  /** Any value within a resource, which tells the file and line that it came from, or null. */
  public @Nullable SourceValue anySourceOf(Resource resource) {
    List<SourceValue> found = new ArrayList<>();
    Elements.walk(
        resource,
        within ->
            each(
                found.isEmpty() ? linkOf(resource, within) : null,
                home -> found.add(home.value())));
    return found.isEmpty() ? null : found.get(0);
  }

  /** A home of each value that is in an element. */
  private List<SourceValue.Home> homesIn(Resource resource, Base element) {
    if (!hasCells && !(element instanceof Resource)) {
      return List.of();
    }
    if (isLeaf(element)) {
      Object link = linkOf(resource, element);
      if (!(link instanceof Several)) {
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
    Object[] ties = aside.isEmpty() ? null : aside.get(resource);
    for (int i = 0; ties != null && i < ties.length; i += 2) {
      if (ties[i] == leaf) {
        return ties[i + 1];
      }
    }
    return links.get(leaf);
  }

  private static void each(@Nullable Object link, Consumer<SourceValue.Home> action) {
    Object next = link;
    while (next instanceof Several several) {
      action.accept(several.home());
      next = several.earlier();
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

  /** Whether a resource has {@link ElementPool}. */
  boolean isAside(Resource resource) {
    return aside.containsKey(resource);
  }

  /** Starts to keep a resource's links by themselves, as its elements are about to be shared. */
  Ties setAside(Resource resource) {
    return new Ties(resource, new ArrayList<>());
  }

  /** The links that were set aside for a resource, or null if it shares nothing. */
  @Nullable Ties takeBack(Resource resource) {
    Object[] ties = aside.remove(resource);
    return ties == null ? null : new Ties(resource, Arrays.asList(ties));
  }

  /** The links of one resource, while its primitives are replaced one by one. */
  final class Ties {
    private static final Object[] NONE = {};

    private final Resource resource;
    private final List<Object> ties;

    private Ties(Resource resource, List<Object> ties) {
      this.resource = resource;
      this.ties = ties;
    }

    void move(Base own, Base shared) {
      Object link = hasCells ? links.remove(own) : null;
      if (link != null) {
        ties.add(shared);
        ties.add(link);
      }
    }

    void seal() {
      aside.put(resource, ties.toArray(NONE));
    }

    @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
    void restore(Base shared, Base own) {
      for (int i = 0; i < ties.size(); i += 2) {
        if (ties.get(i) == shared) {
          links.put(own, ties.get(i + 1));
          return;
        }
      }
    }
  }
}
