package org.dm1bridge.redcap.internal.hub;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;

/**
 * One filling-in of a form, and its spelling in a {@link RowOrigin}: a repeating event's instance
 * follows the event's name after a #, and a repeating form's is the origin's own.
 */
public record FormInstance(String form, RowKey key) {
  /** The table of the Encounters that stand for events. */
  public static final String EVENTS = RowOrigin.EVENTS;

  public static FormInstance of(RowOrigin origin) {
    int mark = origin.event().indexOf('#');
    return new FormInstance(
        origin.table(),
        mark >= 0
            ? new RowKey(origin.event().substring(0, mark), "", origin.event().substring(mark + 1))
            : new RowKey(
                origin.event(),
                origin.instance().isEmpty() ? "" : origin.table(),
                origin.instance()));
  }

  public RowOrigin origin() {
    boolean eventRepeats = key.instrument().isEmpty() && !key.instance().isEmpty();
    return new RowOrigin(
        form,
        eventRepeats ? key.event() + "#" + key.instance() : key.event(),
        eventRepeats ? "" : key.instance(),
        "");
  }

  /** The form instance with this {@linkplain #name() name}. */
  public static FormInstance parse(String name) {
    String[] parts = name.split("/", -1);
    return of(new RowOrigin(parts[0], parts[1], parts[2], ""));
  }

  /** Form, event and instance with slashes between. Sync jobs store it, so it must not change. */
  public String name() {
    return nameOf(origin());
  }

  public static String nameOf(RowOrigin origin) {
    return origin.table() + "/" + origin.event() + "/" + origin.instance();
  }

  public boolean isRepeatingForm() {
    return !key.instrument().isEmpty();
  }

  /** The order of an export: by event, with the event's own row first. */
  public static Comparator<RowKey> order(Project project) {
    return Comparator.comparing(RowKey::event, by(project.layout().events().keySet()))
        .thenComparing(RowKey::instrument, by(project.forms()))
        .thenComparing(RowKey::instance, NaturalOrder::compare);
  }

  /** Orders names as a list does, after any that it lacks. */
  public static Comparator<String> by(Collection<String> names) {
    Map<String, Integer> positions = new HashMap<>();
    names.forEach(name -> positions.put(name, positions.size()));
    return Comparator.comparing((String name) -> positions.getOrDefault(name, -1))
        .thenComparing(Comparator.naturalOrder());
  }
}
