package org.dm1bridge.core.spi.hub;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.finding.Finding;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The values of one record that privacy held back, by the element that each would have filled. With
 * them, a finding about an empty element does not ask for what was entered. It holds no content.
 */
public final class WithheldValues {
  /** The message for something that is lacking because its value was withheld. */
  public static final String MESSAGE =
      "This was entered, but is withheld for privacy, so what depends on it is incomplete or left out. If the field identifies nobody, let it through. If a text holds a name or number, take that out in the source.";

  private static final Set<String> EMPTY_ELEMENT = Set.of("missing-required", "missing-expected");
  private static final String NO_TOPIC = "record-without-term";
  private static final String PATIENT = "Patient";

  /** The owner is a row's origin, a resource's key, or the word for the one Patient. */
  private record Place(Object owner, String name) {}

  private final Map<Place, SourceValue> cells = new HashMap<>();
  private final Map<Place, SourceValue> elements = new HashMap<>();

  WithheldValues() {}

  /** Notes a form's cell that never reached the hub. */
  public void addCell(RowOrigin form, String column, SourceValue cell) {
    cells.put(new Place(form.withSlot(""), column), cell);
  }

  /** The cell of a form's column, if it was withheld. */
  public @Nullable SourceValue cell(RowOrigin form, String column) {
    return cells.isEmpty() ? null : cells.get(new Place(form.withSlot(""), column));
  }

  /** Notes the element that a cell would have filled, in the resource of this origin and type. */
  public void addElement(RowOrigin origin, String type, String element, SourceValue cell) {
    elements.putIfAbsent(new Place(type.equals(PATIENT) ? PATIENT : origin, element), cell);
  }

  /** Notes one of a resource's own elements, from which a text is taken out. */
  public void addElement(Resource resource, String element, SourceValue value) {
    elements.putIfAbsent(new Place(ownerOf(resource), element), value);
  }

  private static Object ownerOf(Resource resource) {
    if (resource instanceof Patient) {
      return PATIENT;
    }
    RowOrigin origin = RowOrigin.of(resource);
    return origin != null ? origin : Fhir.key(resource);
  }

  /** The withheld value that says what a resource is about, or null. */
  public @Nullable SourceValue topicOf(Resource resource) {
    if (elements.isEmpty()) {
      return null;
    }
    Object owner = ownerOf(resource);
    for (String topic : NearestSource.TOPICS) {
      SourceValue value = elements.get(new Place(owner, topic));
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  /** The finding at the withheld value that it misses, in words that say so, or null if none is. */
  @Nullable Finding explain(Finding finding, Resource resource) {
    SourceValue value = null;
    if (finding.code().equals(NO_TOPIC)) {
      value = topicOf(resource);
    } else if (!elements.isEmpty() && EMPTY_ELEMENT.contains(finding.code())) {
      String element = StringUtils.substringAfter(finding.field(), resource.fhirType() + ".");
      value = element == null ? null : elements.get(new Place(ownerOf(resource), element));
    }
    return value == null ? null : value.locate(finding.saying(finding.severity(), MESSAGE));
  }
}
