package org.dm1bridge.core.tabular.path;

import org.dm1bridge.core.spi.hub.HubRecord;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * What a path can reach beside the element that it starts from.
 *
 * @param record resolves references and {@code %patient}
 * @param each the element that {@code %each} stands for, if any
 */
public record PathScope(HubRecord record, @Nullable Base each) {
  /** The resource that an element refers to, or null if it is no reference or leads nowhere. */
  public @Nullable Resource resolve(Base element) {
    return element instanceof Reference reference ? record.resolve(reference.getReference()) : null;
  }
}
