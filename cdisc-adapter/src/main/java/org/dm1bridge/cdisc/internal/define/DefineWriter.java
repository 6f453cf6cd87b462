package org.dm1bridge.cdisc.internal.define;

import static org.dm1bridge.core.spi.xml.XmlElement.element;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Lineage.Origin;
import org.dm1bridge.cdisc.internal.dataset.Oids;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Dictionary;
import org.dm1bridge.cdisc.internal.define.DefineContent.Group;
import org.dm1bridge.cdisc.internal.define.DefineContent.Item;
import org.dm1bridge.cdisc.internal.define.UsedCodelists.Term;
import org.dm1bridge.cdisc.internal.define.UsedCodelists.UsedCodelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.xml.OdmHeader;
import org.dm1bridge.core.spi.xml.Odm;
import org.dm1bridge.core.spi.xml.XmlElement;
import org.dm1bridge.core.spi.xml.XmlWriter;

/** Writes define.xml 2.1. */
public final class DefineWriter {
  private static final String GUIDE = "STD.SDTMIG";
  private static final String TERMINOLOGY = "STD.CT";
  private static final String CRF = "LF.acrf";
  private static final String REVIEWERS_GUIDE = "LF.csdrg";

  /** What a def:CommentDef can say. */
  private enum Comment {
    NODATA("No record has a value for this variable."),
    SEQKEY(
        "Some records agree in all the variables that could be keys, so the sequence number is the last key."),
    NOVERSION("Neither the source nor the study's settings state the version of this dictionary.");

    final String text;

    Comment(String text) {
      this.text = text;
    }

    /** Its OID if it applies, and else "". */
    String oidIf(boolean applies) {
      return applies ? "COM." + name() : "";
    }

    XmlElement definition() {
      return comment(oidIf(true), text);
    }
  }

  private DefineWriter() {}

  public static void write(DefineContent content, Instant createdAt, Writer out)
      throws IOException {
    XmlElement root =
        OdmHeader.root(content.study, "define", createdAt)
            .with("xmlns:def", "http://www.cdisc.org/ns/def/v2.1")
            .with("xmlns:xlink", "http://www.w3.org/1999/xlink")
            .with("def:Context", "Submission");
    XmlWriter document = XmlWriter.document(out, " ").stylesheet(DefineStylesheet.FILE);
    OdmHeader.write(root, content.study, document).write(metadata(content)).finish();
  }

  /** The schema fixes the order of its parts. */
  private static XmlElement metadata(DefineContent content) {
    List<Item> items = content.items();
    String name = content.study.studyId() + " SDTM definitions";
    XmlElement metadata =
        Odm.definition("MetaDataVersion", Oids.SDTM_METADATA, name)
            .with("def:DefineVersion", "2.1.0")
            .add(
                element("def:Standards")
                    .add(standard(GUIDE, "SDTMIG", "IG", Sdtmig.VERSION))
                    .add(
                        standard(TERMINOLOGY, "CDISC/NCI", "CT", Codelists.VERSION)
                            .with("PublishingSet", "SDTM")))
            .add(element("def:AnnotatedCRF").add(crfRef()))
            .add(
                element("def:SupplementalDoc")
                    .add(element("def:DocumentRef").with("leafID", REVIEWERS_GUIDE)))
            .addEach(
                items.stream().filter(item -> !item.values().isEmpty()).toList(),
                DefineWriter::valueList);
    for (Group group : content.groups) {
      group.items().forEach(item -> metadata.addEach(item.values(), value -> where(group, value)));
    }
    Set<Dictionary> dictionaries = content.codelists.dictionaries.keySet();
    return metadata
        .addEach(content.groups, group -> itemGroup(group, content))
        .addEach(items, DefineWriter::item)
        .addEach(content.codelists.all, DefineWriter::codeList)
        .addEach(dictionaries, DefineWriter::dictionary)
        .addEach(items.stream().filter(Item::hasMethod).toList(), DefineWriter::method)
        .addEach(
            items.stream().filter(DefineWriter::hasOwnComment).toList(),
            item -> comment(item.oid("COM"), item.lineage().comment()))
        .addIf(
            items.stream().anyMatch(item -> item.empty() && !hasOwnComment(item)),
            Comment.NODATA.definition())
        .addIf(
            content.groups.stream().anyMatch(Group::isKeyedBySequence), Comment.SEQKEY.definition())
        .addIf(
            dictionaries.stream().anyMatch(each -> each.version().isEmpty()),
            Comment.NOVERSION.definition())
        .add(leaf(CRF, "acrf.pdf", "Annotated case report form"))
        .add(leaf(REVIEWERS_GUIDE, "csdrg.docx", "Clinical study data reviewer's guide"));
  }

  private static boolean hasOwnComment(Item item) {
    String comment = item.lineage().comment();
    return !comment.isEmpty() && !comment.equals(Comment.NODATA.text);
  }

  private static XmlElement comment(String oid, String text) {
    return element("def:CommentDef").with("OID", oid).add(Odm.english("Description", text));
  }

  private static XmlElement standard(String oid, String name, String type, String version) {
    return Odm.definition("def:Standard", oid, name)
        .with("Type", type)
        .with("Version", version)
        .with("Status", "Final");
  }

  private static XmlElement valueList(Item item) {
    XmlElement list = element("def:ValueListDef").with("OID", item.oid("VL"));
    int order = 0;
    for (Item value : item.values()) {
      list.add(
          itemRef(value, ++order, false)
              .add(element("def:WhereClauseRef").with("WhereClauseOID", value.oid("WC"))));
    }
    return list;
  }

  private static XmlElement itemRef(Item item, int order, boolean mandatory) {
    return Odm.ref("Item", item.oid(), mandatory)
        .with("OrderNumber", number(order))
        .with("MethodOID", item.hasMethod() ? item.oid("MT") : "");
  }

  private static XmlElement where(Group group, Item value) {
    String topic = "IT." + group.dataset().name() + "." + group.topic();
    return element("def:WhereClauseDef")
        .with("OID", value.oid("WC"))
        .add(Odm.rangeCheck("EQ", value.where()).with("def:ItemOID", topic));
  }

  private static XmlElement itemGroup(Group group, DefineContent content) {
    Dataset dataset = group.dataset();
    boolean design = dataset.observationClass().equals("Trial Design");
    String domain = dataset.isSupplemental() ? dataset.parent() : dataset.domain();
    String structure =
        dataset.structure().isEmpty()
            ? "One record per observation per subject"
            : dataset.structure();
    XmlElement definition =
        Odm.definition("ItemGroupDef", group.layout().groupOid(), dataset.name())
            .with("Domain", domain)
            .with("SASDatasetName", dataset.name())
            .with("Repeating", Odm.yesNo(!design && !dataset.name().equals("DM")))
            .with("IsReferenceData", Odm.yesNo(design))
            .with("Purpose", "Tabulation")
            .with("def:Structure", structure)
            .with("def:ArchiveLocationID", "LF." + dataset.name())
            .with("def:CommentOID", Comment.SEQKEY.oidIf(group.isKeyedBySequence()))
            .add(Odm.english("Description", dataset.label()));
    int order = 0;
    for (Item item : group.items()) {
      boolean required = item.column().core() == Column.Core.REQUIRED;
      definition.add(
          itemRef(item, ++order, required)
              .with("KeySequence", number(group.layout().keySequence(item.column())))
              .with("Role", item.column().role())
              .with("def:HasNoData", item.empty() && !required ? "Yes" : ""));
    }
    Dataset parent = dataset.isSupplemental() ? content.study.find(domain) : null;
    if (parent != null) {
      definition.add(Odm.alias("DomainDescription", parent.label()));
    }
    String observationClass = group.observationClass();
    return withStandard(definition, GUIDE, Sdtmig.template(dataset.domain()) != null)
        .addIf(!observationClass.isEmpty(), element("def:Class").with("Name", observationClass))
        .add(leaf("LF." + dataset.name(), dataset.file(), dataset.file()));
  }

  private static XmlElement withStandard(XmlElement definition, String oid, boolean isStandard) {
    return isStandard
        ? definition.with("def:StandardOID", oid)
        : definition.with("def:IsNonStandard", "Yes");
  }

  private static XmlElement item(Item item) {
    Column column = item.column();
    return Odm.definition("ItemDef", item.oid(), item.name())
        .with("SASFieldName", column.name())
        .with("DataType", item.dataType())
        .with("Length", number(item.length()))
        .with(
            "SignificantDigits",
            item.dataType().equals("float") ? Integer.toString(item.decimals()) : "")
        .with(
            "def:CommentOID",
            hasOwnComment(item) ? item.oid("COM") : Comment.NODATA.oidIf(item.empty()))
        .add(Odm.english("Description", column.label()))
        .addIf(!item.codelist().isEmpty() && !column.isNumber(), Odm.codeListRef(item.codelist()))
        .addEach(item.origins(), origin -> origin(item, origin))
        .addIf(
            !item.values().isEmpty(),
            element("def:ValueListRef").with("ValueListOID", item.oid("VL")));
  }

  private static XmlElement origin(Item item, Origin origin) {
    List<String> paths = item.column().fhirPaths();
    String description =
        !origin.description().isEmpty() || paths.isEmpty()
            ? origin.description()
            : "FHIR: " + String.join(", ", paths);
    XmlElement page =
        element("def:PDFPageRef")
            .with("Type", "PhysicalRef")
            .with("PageRefs", StringUtils.join(item.pages(), ' '));
    return element("def:Origin")
        .with("Type", origin.type())
        .with("Source", origin.source())
        .addIf(!description.isEmpty(), Odm.english("Description", description))
        .addIf(origin.isCollected() && !item.pages().isEmpty(), crfRef().add(page));
  }

  private static XmlElement crfRef() {
    return element("def:DocumentRef").with("leafID", CRF);
  }

  private static XmlElement codeList(UsedCodelist list) {
    boolean standard = !list.code().isEmpty();
    XmlElement codeList =
        withStandard(
            Odm.definition("CodeList", list.oid(), list.name()).with("DataType", list.dataType()),
            TERMINOLOGY,
            standard);
    int order = 0;
    for (Term term : list.terms()) {
      XmlElement item =
          element(list.decoded() ? "CodeListItem" : "EnumeratedItem")
              .with("CodedValue", term.value())
              .with("OrderNumber", list.ordered() ? number(++order) : "")
              .with("def:ExtendedValue", standard && term.code().isEmpty() ? "Yes" : "")
              .addIf(list.decoded(), Odm.english("Decode", term.decode()));
      codeList.add(withConcept(item, term.code()));
    }
    return withConcept(codeList, list.code());
  }

  private static XmlElement withConcept(XmlElement listOrTerm, String nciCode) {
    return listOrTerm.addIf(!nciCode.isEmpty(), Odm.alias("nci:ExtCodeID", nciCode));
  }

  private static XmlElement dictionary(Dictionary dictionary) {
    return Odm.codeList(UsedCodelists.oid(dictionary), dictionary.name())
        .with("def:IsNonStandard", "Yes")
        .with("def:CommentOID", Comment.NOVERSION.oidIf(dictionary.version().isEmpty()))
        .add(
            element("ExternalCodeList")
                .with("Dictionary", dictionary.name())
                .with("Version", dictionary.version())
                .with("href", dictionary.href()));
  }

  private static XmlElement method(Item item) {
    return Odm.definition("MethodDef", item.oid("MT"), "Derivation of " + item.oid().substring(3))
        .with("Type", "Computation")
        .add(Odm.english("Description", item.method()));
  }

  private static XmlElement leaf(String id, String file, String title) {
    return element("def:leaf")
        .with("ID", id)
        .with("xlink:href", file)
        .add(element("def:title", title));
  }

  /** Zero leaves the attribute out. */
  private static String number(int value) {
    return value == 0 ? "" : Integer.toString(value);
  }
}
