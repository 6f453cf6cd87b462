package org.dm1bridge.sync.internal.destination;

import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.hl7.fhir.r4.model.Resource;

/**
 * One filling-in of a REDCap form, as an item. Its name is stored: form, event and instance with
 * slashes between, and a repeating event's instance after a #, as in a {@link RowOrigin}.
 */
public record FormItem(String form, RowKey row) {
  public static FormItem parse(String name) {
    String[] parts = name.split("/", -1);
    String[] event = parts[1].split("#", -1);
    return new FormItem(
        parts[0],
        new RowKey(
            event[0], parts[2].isEmpty() ? "" : parts[0], event.length > 1 ? event[1] : parts[2]));
  }

  /** The name of the form that a resource was made from, or "". */
  public static String nameOf(Resource resource) {
    RowOrigin origin = RowOrigin.of(resource);
    return origin == null ? "" : origin.table() + "/" + origin.event() + "/" + origin.instance();
  }

  boolean repeats() {
    return !row.instrument().isEmpty();
  }

  public String name() {
    return form
        + "/"
        + row.event()
        + (repeats()
            ? "/" + row.instance()
            : row.instance().isEmpty() ? "/" : "#" + row.instance() + "/");
  }
}
