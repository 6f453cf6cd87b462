package org.dm1bridge.core.spi.hub;

import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Property;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Places a finding that is about no one source value, such as one about a missing element. */
final class NearestSource {
  /** The elements that say what a resource is about. */
  static final List<String> TOPICS = List.of("code", "value", "medication", "event", "vaccineCode");

  private NearestSource() {}

  /** The finding, at the line that a resource came from, and at the field that stands for it. */
  static Finding locate(
      Finding finding, Resource resource, Ledger ledger, WithheldValues withheld) {
    SourceValue topic = withheld.topicOf(resource);
    SourceValue any = topic != null ? topic : ledger.anySourceOf(resource);
    if (any == null) {
      return finding;
    }
    Finding placed = finding.at(any.file(), any.line());
    if (any.source() == null) {
      return placed;
    }
    String element = StringUtils.substringAfter(finding.field(), resource.fhirType() + ".");
    SourceValue named = StringUtils.isEmpty(element) ? null : in(resource, element, ledger);
    SourceValue known = named != null ? named : topic;
    return placed.from(known != null ? known.source() : standingFor(resource, any, ledger));
  }

  /**
   * The field that stands for a resource, or else only its form. A Patient has not even one form.
   *
   * @param any one of its values
   */
  private static @Nullable FindingSource standingFor(
      Resource resource, SourceValue any, Ledger ledger) {
    FindingSource source = any.source();
    if (source == null || resource instanceof Patient) {
      return null;
    }
    for (String topic : TOPICS) {
      SourceValue value = in(resource, topic, ledger);
      if (value != null) {
        return value.source();
      }
    }
    // A field map makes a resource of few fields, of which any says what it is about.
    RowOrigin origin = RowOrigin.of(resource);
    return origin != null && origin.isMapped() ? source : source.in(source.form(), "");
  }

  private static @Nullable SourceValue in(Resource resource, String element, Ledger ledger) {
    Property property = resource.getNamedProperty(element);
    for (Base held : property == null ? List.<Base>of() : property.getValues()) {
      SourceValue value = ledger.sourceOf(resource, held);
      if (value != null) {
        return value;
      }
    }
    return null;
  }
}
