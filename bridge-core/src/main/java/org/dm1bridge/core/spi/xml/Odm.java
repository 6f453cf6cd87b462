package org.dm1bridge.core.spi.xml;

import static org.dm1bridge.core.spi.xml.XmlElement.element;

import java.time.Instant;

/** The elements of CDISC ODM 1.3 that REDCap's project XML, CDASH and define.xml share. */
public final class Odm {
  private Odm() {}

  /** The root of a snapshot. */
  public static XmlElement root(String version, String fileOid, Instant createdAt) {
    return element("ODM")
        .with("xmlns", "http://www.cdisc.org/ns/odm/v1.3")
        .with("ODMVersion", version)
        .with("FileType", "Snapshot")
        .with("FileOID", fileOid)
        .with("CreationDateTime", createdAt.toString())
        .with("SourceSystem", "DM1 Bridge");
  }

  public static XmlElement globalVariables(String name, String description, String protocol) {
    return element("GlobalVariables")
        .add(element("StudyName", name))
        .add(element("StudyDescription", description))
        .add(element("ProtocolName", protocol));
  }

  /** An element with an OID and a name, such as FormDef or CodeList. */
  public static XmlElement definition(String element, String oid, String name) {
    return element(element).with("OID", oid).with("Name", name);
  }

  /** A reference to the definition of a StudyEvent, Form, ItemGroup or Item. */
  public static XmlElement ref(String kind, String oid, boolean mandatory) {
    return element(kind + "Ref").with(kind + "OID", oid).with("Mandatory", yesNo(mandatory));
  }

  public static XmlElement codeList(String oid, String name) {
    return definition("CodeList", oid, name).with("DataType", "text");
  }

  public static XmlElement codeListRef(String oid) {
    return element("CodeListRef").with("CodeListOID", oid);
  }

  /** A soft check of an item against one value. */
  public static XmlElement rangeCheck(String comparator, String value) {
    return element("RangeCheck")
        .with("Comparator", comparator)
        .with("SoftHard", "Soft")
        .add(element("CheckValue", value));
  }

  public static XmlElement alias(String context, String name) {
    return element("Alias").with("Context", context).with("Name", name);
  }

  /** An element, such as Description, that holds an English text. */
  public static XmlElement english(String element, String text) {
    return element(element).add(element("TranslatedText", text).with("xml:lang", "en"));
  }

  public static XmlElement clinicalData(String studyOid, String metadataOid) {
    return element("ClinicalData")
        .with("StudyOID", studyOid)
        .with("MetaDataVersionOID", metadataOid);
  }

  public static XmlElement subjectData(String key) {
    return element("SubjectData").with("SubjectKey", key);
  }

  public static XmlElement eventData(String oid, String repeatKey) {
    return element("StudyEventData")
        .with("StudyEventOID", oid)
        .with("StudyEventRepeatKey", repeatKey);
  }

  public static XmlElement formData(String oid, String repeatKey) {
    return element("FormData").with("FormOID", oid).with("FormRepeatKey", repeatKey);
  }

  public static XmlElement itemGroupData(String oid, String repeatKey) {
    return element("ItemGroupData").with("ItemGroupOID", oid).with("ItemGroupRepeatKey", repeatKey);
  }

  public static XmlElement itemData(String oid, String value) {
    return element("ItemData").with("ItemOID", oid).with("Value", value);
  }

  public static String yesNo(boolean yes) {
    return yes ? "Yes" : "No";
  }
}
