package org.dm1bridge.core.tabular.convert;

import java.util.List;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A reference to another of the subject's resources, by a value that it holds. The codes column
 * gives the type and the path, as in {@code Encounter.extension('protocol-visit-number').value}.
 */
public final class LinkConverter implements Converter {
  private final String target;
  private final ElementPath key;

  LinkConverter(Arguments row) {
    ConverterRegistry.require(row.type(), "a Reference", Reference.class);
    target = row.codes().split("\\.", 2)[0];
    key = PathParser.path(row.codes(), ElementType.ofResource(target), null, row.terminology());
  }

  @Override
  public Base write(String text, Context context) throws InvalidValueException {
    for (Resource resource : context.record().resources()) {
      if (resource.fhirType().equals(target) && text.equals(keyOf(resource, context))) {
        return Fhir.reference(resource);
      }
    }
    throw new InvalidValueException(
        "broken-link",
        "The subject has no %s with this number or code. Enter it, or correct this cell."
            .formatted(target));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    Resource found = context.scope().resolve(element);
    return found == null || !found.fhirType().equals(target)
        ? null
        : Text.of(keyOf(found, context), (Reference) element);
  }

  private @Nullable String keyOf(Resource resource, Context context) {
    List<Base> keys = key.select(resource, context.scope());
    return keys.isEmpty() ? null : keys.get(0).primitiveValue();
  }
}
