package org.dm1bridge.core.tabular.convert;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;

/** A reference to a site or a pseudonymous practitioner, by its code. */
final class PartyConverter implements Converter {
  private final boolean site;

  PartyConverter(ElementType type, boolean site) {
    ConverterRegistry.require(type, "a Reference", Reference.class);
    this.site = site;
  }

  @Override
  public Base write(String text, Context context) {
    return site
        ? Parties.site(context.record(), context.study(), text)
        : Parties.practitioner(context.record(), context.study(), text);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return element instanceof Reference reference
            && isNotBlank(reference.getReference())
            && reference.getReference().startsWith(site ? "Organization/" : "Practitioner/")
        ? Text.of(Parties.codeOf(context.record(), reference), reference)
        : null;
  }
}
