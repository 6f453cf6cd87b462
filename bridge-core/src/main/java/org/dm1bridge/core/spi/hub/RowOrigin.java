package org.dm1bridge.core.spi.hub;

import java.net.URL;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The table row that a resource was made from. It is an extension of the resource, so that the way
 * back finds the same row, and holds keys only.
 *
 * @param table the REDCap form or SDTM domain
 * @param event the REDCap event, or ""
 * @param instance the repeat instance or sequence number, or ""
 * @param slot which of the row's resources this is, as the table's resource column names it
 */
public record RowOrigin(String table, String event, String instance, String slot) {
  public static final String URL = Fhir.extension("source-row");

  /** The order of the source: by table, event and instance. */
  public static final Comparator<RowOrigin> ORDER =
      (a, b) -> {
        int order = a.table.compareTo(b.table);
        order = order != 0 ? order : NaturalOrder.compare(a.event, b.event);
        order = order != 0 ? order : NaturalOrder.compare(a.instance, b.instance);
        return order != 0 ? order : a.slot.compareTo(b.slot);
      };

  /** The origin of a resource, or null if no table of ours made it. */
  public static @Nullable RowOrigin of(Resource resource) {
    return parse(Fhir.text(resource, URL));
  }

  /**
   * Every origin of a resource. A Patient has one for each form that describes it from an event or
   * instance.
   */
  public static List<RowOrigin> allOf(Resource resource) {
    return Elements.extensions(resource).stream()
        .filter(extension -> URL.equals(extension.getUrl()) && extension.hasValue())
        .map(extension -> parse(extension.getValue().primitiveValue()))
        .filter(Objects::nonNull)
        .toList();
  }

  private static @Nullable RowOrigin parse(@Nullable String text) {
    if (text == null) {
      return null;
    }
    int event = text.indexOf('/') + 1;
    int instance = event == 0 ? 0 : text.indexOf('/', event) + 1;
    int slot = instance == 0 ? 0 : text.indexOf('/', instance) + 1;
    return slot == 0 || text.indexOf('/', slot) >= 0
        ? null
        : new RowOrigin(
            text.substring(0, event - 1),
            text.substring(event, instance - 1),
            text.substring(instance, slot - 1),
            text.substring(slot));
  }

  /** The origin of another of the same row's resources; "" stands for the row itself. */
  public RowOrigin withSlot(String other) {
    return new RowOrigin(table, event, instance, other);
  }

  public Extension toExtension() {
    return new Extension(URL, new StringType(table + "/" + event + "/" + instance + "/" + slot));
  }
}
