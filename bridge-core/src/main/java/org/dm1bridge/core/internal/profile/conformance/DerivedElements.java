package org.dm1bridge.core.internal.profile.conformance;

import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Marks the elements that conformance adds, so that they can be told from the source's own. */
final class DerivedElements {
  private DerivedElements() {}

  static <T extends Element> T derived(T element) {
    element.addExtension(Fhir.DERIVED, new BooleanType(true));
    return element;
  }

  static boolean isDerived(Base element) {
    return Fhir.find(element, Fhir.DERIVED) != null;
  }

  static <T extends Element> T absent(T element, String reason) {
    element.addExtension(Fhir.DATA_ABSENT, new CodeType(reason));
    return element;
  }

  /**
   * Sets or, with null, removes an extension that is derived from other data. It goes last, so that
   * its place is the same on every pass.
   */
  static void replace(DomainResource resource, String url, @Nullable Type value) {
    resource.getExtension().removeIf(extension -> url.equals(extension.getUrl()));
    if (value != null) {
      resource.addExtension(url, derived(value));
    }
  }
}
