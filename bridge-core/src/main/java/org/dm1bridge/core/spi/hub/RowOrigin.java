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
 * @param slot which of the row's resources this is, as the table's resource column names it. For a
 *     row that a field map made of a form, the domain and the row's key come first: {@code
 *     LB~sodium~Observation:result}.
 */
public record RowOrigin(String table, String event, String instance, String slot) {
  public static final String URL = Fhir.extension("source-row");

  /** The table of the Encounters that stand for REDCap's events and dated forms. */
  public static final String EVENTS = "redcap_event";

  private static final char MARK = '~';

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
    String row = other.isEmpty() ? "" : slot.substring(0, slot.lastIndexOf(MARK) + 1);
    return new RowOrigin(table, event, instance, row + other);
  }

  /** The origin of one of the rows that a field map makes of this form instance. */
  public RowOrigin mapped(String domain, String key) {
    return new RowOrigin(table, event, instance, domain + MARK + key + MARK);
  }

  /** A field's name as it can stand in such a row's key. */
  public static String keyOf(String field) {
    return field.replace('/', '_').replace(',', '_').replace(MARK, '_');
  }

  /** Whether a field map made the resource. */
  public boolean isMapped() {
    return slot.indexOf(MARK) < slot.lastIndexOf(MARK);
  }

  /** The table whose rules made the resource: the field map's domain, or else the row's own. */
  public String domain() {
    return isMapped() ? slot.substring(0, slot.indexOf(MARK)) : table;
  }

  /** The key of the field map's row, or "". */
  public String mapRow() {
    return isMapped() ? slot.substring(slot.indexOf(MARK) + 1, slot.lastIndexOf(MARK)) : "";
  }

  /** The slot as the {@link #domain} table names it. */
  public String tableSlot() {
    return slot.substring(slot.lastIndexOf(MARK) + 1);
  }

  public Extension toExtension() {
    return new Extension(URL, new StringType(table + "/" + event + "/" + instance + "/" + slot));
  }
}
