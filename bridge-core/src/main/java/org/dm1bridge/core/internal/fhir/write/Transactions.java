package org.dm1bridge.core.internal.fhir.write;

import java.util.Collection;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Resource;

/** Builds transactions that can be sent any number of times: each resource is PUT under its id. */
public final class Transactions {
  private Transactions() {}

  public static Bundle of(Collection<? extends Resource> resources) {
    Bundle bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    for (Resource resource : resources) {
      String key = Fhir.key(resource);
      var entry = bundle.addEntry().setFullUrl(Fhir.BASE + key).setResource(resource);
      entry.getRequest().setMethod(Bundle.HTTPVerb.PUT).setUrl(key);
    }
    return bundle;
  }
}
