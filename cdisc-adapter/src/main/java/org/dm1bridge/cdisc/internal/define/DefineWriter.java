package org.dm1bridge.cdisc.internal.define;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Oids;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.xml.Markup;
import org.dm1bridge.cdisc.internal.xml.Odm;

/** Writes define.xml 2.1. */
public final class DefineWriter {
  private static final String GUIDE = "STD.SDTMIG";
  private static final String TERMINOLOGY = "STD.CT";
  private static final String CRF = "LF.acrf";

  private final DefineContent definitions;
  private final Markup xml;

  private DefineWriter(DefineContent definitions, Markup xml) {
    this.definitions = definitions;
    this.xml = xml;
  }

  public static void write(DefineContent definitions, Instant createdAt, Writer out)
      throws IOException {
    Markup xml =
        Odm.start(
            out,
            definitions.study,
            "define",
            createdAt,
            "xmlns:def",
            "http://www.cdisc.org/ns/def/v2.1",
            "xmlns:xlink",
            "http://www.w3.org/1999/xlink",
            "def:Context",
            "Submission");
    xml.open(
        "MetaDataVersion",
        "OID",
        Oids.SDTM_METADATA,
        "Name",
        definitions.study.studyId() + " SDTM definitions",
        "def:DefineVersion",
        "2.1.0");
    new DefineWriter(definitions, xml).metadata();
    xml.finish();
  }

  private void metadata() throws IOException {
    xml.open("def:Standards")
        .empty(
            "def:Standard",
            "OID",
            GUIDE,
            "Name",
            "SDTMIG",
            "Type",
            "IG",
            "Version",
            Sdtmig.VERSION,
            "Status",
            "Final")
        .empty(
            "def:Standard",
            "OID",
            TERMINOLOGY,
            "Name",
            "CDISC/NCI",
            "Type",
            "CT",
            "PublishingSet",
            "SDTM",
            "Version",
            Codelists.VERSION,
            "Status",
            "Final")
        .close();
    xml.open("def:AnnotatedCRF").empty("def:DocumentRef", "leafID", CRF).close();
    List<DefineContent.Item> items = definitions.items();
    for (DefineContent.Item item : items) {
      valueList(item);
    }
    for (DefineContent.Group group : definitions.groups) {
      whereClauses(group);
    }
    for (DefineContent.Group group : definitions.groups) {
      dataset(group);
    }
    for (DefineContent.Item item : items) {
      item(item);
    }
    for (DefineContent.Terms terms : definitions.codelists) {
      codelist(terms);
    }
    if (items.stream().anyMatch(item -> item.codelist().equals(DefineContent.MEDDRA))) {
      xml.open("CodeList", "OID", DefineContent.MEDDRA, "Name", "MedDRA", "DataType", "text")
          .empty("ExternalCodeList", "Dictionary", "MedDRA", "Version", "not stated by the source")
          .close();
    }
    for (DefineContent.Item item : items) {
      if (item.isDerived()) {
        xml.open(
                "MethodDef",
                "OID",
                item.oid("MT"),
                "Name",
                "Derivation of " + item.oid().substring(3),
                "Type",
                "Computation")
            .translated("Description", item.method())
            .close();
      }
    }
    if (items.stream().anyMatch(DefineContent.Item::empty)) {
      xml.open("def:CommentDef", "OID", "COM.NODATA")
          .translated("Description", "The source holds no value for this variable.")
          .close();
    }
    leaf(CRF, "acrf.pdf", "Annotated case report form");
  }

  private void valueList(DefineContent.Item item) throws IOException {
    if (item.values().isEmpty()) {
      return;
    }
    xml.open("def:ValueListDef", "OID", item.oid("VL"));
    int order = 0;
    for (DefineContent.Item value : item.values()) {
      xml.open(
              "ItemRef",
              "ItemOID",
              value.oid(),
              "OrderNumber",
              number(++order),
              "Mandatory",
              "No",
              "MethodOID",
              value.isDerived() ? value.oid("MT") : "")
          .empty("def:WhereClauseRef", "WhereClauseOID", value.oid("WC"))
          .close();
    }
    xml.close();
  }

  private void whereClauses(DefineContent.Group group) throws IOException {
    for (DefineContent.Item item : group.items()) {
      for (DefineContent.Item value : item.values()) {
        xml.open("def:WhereClauseDef", "OID", value.oid("WC"))
            .open(
                "RangeCheck",
                "Comparator",
                "EQ",
                "SoftHard",
                "Soft",
                "def:ItemOID",
                "IT." + group.dataset().name() + "." + group.topic())
            .leaf("CheckValue", value.where())
            .close()
            .close();
      }
    }
  }

  private void dataset(DefineContent.Group group) throws IOException {
    Dataset dataset = group.dataset();
    boolean design = dataset.observationClass().equals("Trial Design");
    String domain = dataset.isSupplemental() ? DefineContent.parentOf(dataset) : dataset.domain();
    Dataset parent = dataset.isSupplemental() ? definitions.study.find(domain) : null;
    boolean standard = Sdtmig.template(dataset.domain()) != null;
    xml.open(
        "ItemGroupDef",
        "OID",
        group.layout().groupOid(),
        "Domain",
        domain,
        "Name",
        dataset.name(),
        "SASDatasetName",
        dataset.name(),
        "Repeating",
        design || dataset.name().equals("DM") ? "No" : "Yes",
        "IsReferenceData",
        design ? "Yes" : "No",
        "Purpose",
        "Tabulation",
        "def:Structure",
        dataset.structure().isEmpty()
            ? "One record per observation per subject"
            : dataset.structure(),
        "def:StandardOID",
        standard ? GUIDE : "",
        "def:IsNonStandard",
        standard ? "" : "Yes",
        "def:ArchiveLocationID",
        "LF." + dataset.name());
    xml.translated("Description", dataset.label());
    int order = 0;
    for (DefineContent.Item item : group.items()) {
      Column column = item.column();
      boolean required = column.core() == Column.Core.REQUIRED;
      xml.empty(
          "ItemRef",
          "ItemOID",
          item.oid(),
          "OrderNumber",
          number(++order),
          "Mandatory",
          required ? "Yes" : "No",
          "KeySequence",
          number(group.layout().keySequence(column)),
          "MethodOID",
          item.isDerived() ? item.oid("MT") : "",
          "Role",
          column.role(),
          "def:HasNoData",
          item.empty() && !required ? "Yes" : "");
    }
    if (parent != null) {
      xml.empty("Alias", "Context", "DomainDescription", "Name", parent.label());
    }
    if (!group.observationClass().isEmpty()) {
      xml.empty("def:Class", "Name", group.observationClass());
    }
    leaf("LF." + dataset.name(), dataset.file(), dataset.file());
    xml.close();
  }

  private void item(DefineContent.Item item) throws IOException {
    Column column = item.column();
    xml.open(
        "ItemDef",
        "OID",
        item.oid(),
        "Name",
        item.where().isEmpty() ? column.name() : item.where(),
        "SASFieldName",
        column.name(),
        "DataType",
        item.dataType(),
        "Length",
        number(item.length()),
        "SignificantDigits",
        item.dataType().equals("float") ? Integer.toString(item.decimals()) : "",
        "def:CommentOID",
        item.empty() ? "COM.NODATA" : "");
    xml.translated("Description", column.label());
    if (!item.codelist().isEmpty() && !column.isNumber()) {
      xml.empty("CodeListRef", "CodeListOID", item.codelist());
    }
    if (item.values().isEmpty()) {
      origin(item);
    } else {
      xml.empty("def:ValueListRef", "ValueListOID", item.oid("VL"));
    }
    xml.close();
  }

  private void origin(DefineContent.Item item) throws IOException {
    boolean collected = item.column().origin() == Column.Origin.COLLECTED;
    xml.open("def:Origin", "Type", item.origin(), "Source", collected ? "Investigator" : "Sponsor");
    if (!item.column().fhirPaths().isEmpty()) {
      xml.translated("Description", "FHIR: " + String.join(", ", item.column().fhirPaths()));
    }
    if (collected && item.page() > 0) {
      xml.open("def:DocumentRef", "leafID", CRF)
          .empty("def:PDFPageRef", "Type", "PhysicalRef", "PageRefs", number(item.page()))
          .close();
    }
    xml.close();
  }

  private void codelist(DefineContent.Terms list) throws IOException {
    boolean standard = !list.code().isEmpty();
    xml.open(
        "CodeList",
        "OID",
        list.oid(),
        "Name",
        list.name(),
        "DataType",
        "text",
        "def:StandardOID",
        standard ? TERMINOLOGY : "",
        "def:IsNonStandard",
        standard ? "" : "Yes");
    for (DefineContent.Term term : list.terms()) {
      xml.open(
          list.decoded() ? "CodeListItem" : "EnumeratedItem",
          "CodedValue",
          term.value(),
          "def:ExtendedValue",
          standard && term.code().isEmpty() ? "Yes" : "");
      if (list.decoded()) {
        xml.translated("Decode", term.decode());
      }
      conceptCode(term.code());
      xml.close();
    }
    conceptCode(list.code());
    xml.close();
  }

  private void conceptCode(String code) throws IOException {
    if (!code.isEmpty()) {
      xml.empty("Alias", "Context", "nci:ExtCodeID", "Name", code);
    }
  }

  private void leaf(String id, String file, String title) throws IOException {
    xml.open("def:leaf", "ID", id, "xlink:href", file).leaf("def:title", title).close();
  }

  /** Zero leaves the attribute out. */
  private static String number(int value) {
    return value == 0 ? "" : Integer.toString(value);
  }
}
