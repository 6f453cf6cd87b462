package org.dm1bridge.cdisc.internal.protocol.common;

/** The URLs that a protocol uses, and the short forms that its tables write them in. */
public final class ProtocolUrls {
  public static final String NCIT = "http://ncicb.nci.nih.gov/xml/owl/EVS/Thesaurus.owl";

  /** The base of UDP's second ballot, which the hub uses. */
  public static final String UDP = "http://hl7.org/fhir/uv/clinical-study-protocol/";

  public static final String FIRST_BALLOT =
      "http://hl7.org/fhir/uv/pharmaceutical-research-protocol/";
  public static final String NARRATIVE = expand("udp:narrative-elements");
  public static final String FOCUS = expand("r5:ResearchStudy.focus");

  private ProtocolUrls() {}

  /** Spells out {@code udp:}, {@code r5:} and {@code r6:} wherever they occur. */
  public static String expand(String text) {
    return text.replace("udp:", UDP + "StructureDefinition/")
        .replace("r5:", "http://hl7.org/fhir/5.0/StructureDefinition/extension-")
        .replace("r6:", "http://hl7.org/fhir/6.0/StructureDefinition/extension-");
  }

  /** The last segment of an extension's URL, by which findings name it. */
  public static String name(String url) {
    String last = url.substring(url.lastIndexOf('/') + 1);
    return last.startsWith("extension-") ? last.substring(last.lastIndexOf('.') + 1) : last;
  }
}
