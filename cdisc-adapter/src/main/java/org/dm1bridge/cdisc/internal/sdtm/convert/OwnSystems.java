package org.dm1bridge.cdisc.internal.sdtm.convert;

import org.dm1bridge.core.spi.hub.Fhir;

/**
 * How SDTM names a code system that the product or the study defines. Its URL leads nowhere, so a
 * reviewer gets {@code SPONSOR:} and its name.
 */
final class OwnSystems {
  private static final String PREFIX = "SPONSOR:";
  private static final String CODE_SYSTEMS = Fhir.BASE + "CodeSystem/";

  private OwnSystems() {}

  /** The name of an own system. Any other URL stays as it is. */
  static String name(String url) {
    if (!url.startsWith(Fhir.BASE)) {
      return url;
    }
    boolean plain = url.startsWith(CODE_SYSTEMS) && url.indexOf('/', CODE_SYSTEMS.length()) < 0;
    return PREFIX + url.substring((plain ? CODE_SYSTEMS : Fhir.BASE).length());
  }

  /** The reverse of {@link #name}. */
  static String url(String name) {
    return name.startsWith(PREFIX)
        ? (name.contains("/") ? Fhir.BASE : CODE_SYSTEMS) + name.substring(PREFIX.length())
        : name;
  }
}
