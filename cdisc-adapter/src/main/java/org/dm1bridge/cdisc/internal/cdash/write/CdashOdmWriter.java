package org.dm1bridge.cdisc.internal.cdash.write;

import static org.dm1bridge.core.spi.xml.XmlElement.element;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.cdash.CdashField;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Oids;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.xml.OdmHeader;
import org.dm1bridge.cdisc.internal.xpt.XptFormat;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.core.spi.xml.Odm;
import org.dm1bridge.core.spi.xml.XmlElement;
import org.dm1bridge.core.spi.xml.XmlWriter;

/**
 * Writes the forms and their data as ODM 1.3.2, with an event for each visit and one for the rest.
 */
final class CdashOdmWriter {
  private static final String METADATA = "MDV.CDASHIG.2.3";
  private static final String COMMON = "SE.COMMON";
  private static final String VISIT = "SE.VISIT";

  private final XmlWriter xml;
  private final Map<String, List<String>> itemOids = new HashMap<>();

  /** Writes the metadata. */
  CdashOdmWriter(StudyDatasets study, List<CdashForm> forms, Instant createdAt, Writer out)
      throws IOException {
    for (CdashForm form : forms) {
      itemOids.put(form.name(), form.variables().stream().map(name -> oid(form, name)).toList());
    }
    XmlElement root = OdmHeader.root(study, "odm", createdAt).with("Granularity", "All");
    xml = OdmHeader.write(root, study, out).write(metadata(study, forms)).end();
    xml.open(Odm.clinicalData(Oids.study(study.studyId()), METADATA));
  }

  private static XmlElement metadata(StudyDatasets study, List<CdashForm> forms) {
    List<CdashForm> atVisits =
        forms.stream().filter(form -> form.layout().dataset().has("VISITNUM")).toList();
    XmlElement metadata =
        Odm.definition("MetaDataVersion", METADATA, study.studyId() + " CDASHIG 2.3 forms")
            .add(
                element("Protocol")
                    .add(Odm.ref("StudyEvent", COMMON, true))
                    .add(Odm.ref("StudyEvent", VISIT, false)))
            .add(event(COMMON, "Not at a visit", false, forms))
            .add(event(VISIT, "Visit", true, atVisits))
            .addEach(forms, CdashOdmWriter::form)
            .addEach(forms, CdashOdmWriter::itemGroup);
    for (CdashForm form : forms) {
      for (CdashField field : form.fields()) {
        metadata.addEach(field.names(), name -> item(form, field, name));
      }
    }
    for (CdashForm form : forms) {
      for (CdashField field : form.fields()) {
        metadata.addIf(!form.choices(field).isEmpty(), codeList(form, field));
      }
    }
    return metadata;
  }

  private static String oid(CdashForm form, String variable) {
    return "IT." + form.name() + "." + variable;
  }

  private static XmlElement event(String oid, String name, boolean isVisit, List<CdashForm> forms) {
    return Odm.definition("StudyEventDef", oid, name)
        .with("Repeating", Odm.yesNo(isVisit))
        .with("Type", isVisit ? "Scheduled" : "Common")
        .addEach(forms, form -> Odm.ref("Form", "F." + form.name(), false));
  }

  private static XmlElement form(CdashForm form) {
    return Odm.definition("FormDef", "F." + form.name(), form.title())
        .with("Repeating", "No")
        .add(Odm.ref("ItemGroup", "IG." + form.name(), true));
  }

  private static XmlElement itemGroup(CdashForm form) {
    XmlElement group =
        Odm.definition("ItemGroupDef", "IG." + form.name(), form.name())
            .with("Repeating", Odm.yesNo(!form.name().equals("DM")))
            .with("Domain", form.name());
    int order = 0;
    for (String variable : form.variables()) {
      group.add(
          Odm.ref("Item", oid(form, variable), variable.equals("SUBJID"))
              .with("OrderNumber", Integer.toString(++order)));
    }
    return group;
  }

  /** One variable of a field. A date field has two: the date and the time. */
  private static XmlElement item(CdashForm form, CdashField field, String name) {
    Column column = field.sdtm();
    boolean isDate = field.kind() == CdashField.Kind.DATE;
    boolean isTime = !name.equals(field.name());
    String type =
        isDate
            ? (isTime ? "partialTime" : "partialDate")
            : column.isNumber() && !field.qualifier() ? form.layout().dataType(column) : "text";
    boolean inDomain = !field.qualifier() && form.layout().dataset().has(column.name());
    int length = inDomain ? form.layout().length(column) : XptFormat.LONGEST_VALUE;
    String decimals =
        type.equals("float")
            ? Integer.toString(form.layout().survey().extent(column).decimals())
            : "";
    String dataset =
        field.qualifier() ? CdashForm.supplementOf(form.name()) : inDomain ? form.name() : "DM";
    return Odm.definition("ItemDef", oid(form, name), name)
        .with("DataType", type)
        .with("Length", isDate ? "" : Integer.toString(length))
        .with("SignificantDigits", decimals)
        .add(Odm.english("Question", isTime ? "At what time?" : field.question()))
        .addIf(!form.choices(field).isEmpty(), Odm.codeListRef("CL." + form.name() + "." + name))
        .add(Odm.alias("SDTM", dataset + "." + column.name()))
        .addIf(
            !column.fhirPaths().isEmpty(),
            Odm.alias("FHIR", String.join(" | ", column.fhirPaths())));
  }

  private static XmlElement codeList(CdashForm form, CdashField field) {
    String name = form.name() + "." + field.name();
    return Odm.codeList("CL." + name, name)
        .addEach(
            form.choices(field), choice -> element("EnumeratedItem").with("CodedValue", choice));
  }

  /** Writes one subject, a row at a time. */
  void write(List<FormRow> rows) throws IOException {
    Map<String, Map<String, List<FormRow>>> visits = new TreeMap<>(NaturalOrder::compare);
    for (FormRow row : rows) {
      visits
          .computeIfAbsent(row.visit(), visit -> new LinkedHashMap<>())
          .computeIfAbsent(row.form().name(), form -> new ArrayList<>())
          .add(row);
    }
    xml.open(Odm.subjectData(rows.get(0).subject()));
    for (Map.Entry<String, Map<String, List<FormRow>>> visit : visits.entrySet()) {
      xml.open(Odm.eventData(visit.getKey().isEmpty() ? COMMON : VISIT, visit.getKey()));
      for (List<FormRow> ofForm : visit.getValue().values()) {
        writeForm(ofForm);
      }
      xml.end();
    }
    xml.end();
  }

  private void writeForm(List<FormRow> rows) throws IOException {
    String name = rows.get(0).form().name();
    List<String> oids = Objects.requireNonNull(itemOids.get(name));
    xml.open(Odm.formData("F." + name, ""));
    int repeat = 0;
    for (FormRow row : rows) {
      xml.open(
          Odm.itemGroupData("IG." + name, name.equals("DM") ? "" : Integer.toString(++repeat)));
      for (int i = 0; i < oids.size(); i++) {
        if (!row.values().get(i).isEmpty()) {
          xml.write(Odm.itemData(oids.get(i), row.values().get(i)));
        }
      }
      xml.end();
    }
    xml.end();
  }

  void finish() throws IOException {
    xml.finish();
  }
}
