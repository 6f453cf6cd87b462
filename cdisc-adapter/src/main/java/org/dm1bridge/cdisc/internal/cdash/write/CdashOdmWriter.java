package org.dm1bridge.cdisc.internal.cdash.write;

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
import org.dm1bridge.cdisc.internal.xml.Markup;
import org.dm1bridge.cdisc.internal.xml.Odm;
import org.dm1bridge.cdisc.internal.xpt.XptFormat;
import org.dm1bridge.core.spi.text.NaturalOrder;

/**
 * Writes the forms and their data as ODM 1.3.2, with an event for each visit and one for the rest.
 */
final class CdashOdmWriter {
  private static final String METADATA = "MDV.CDASHIG.2.3";
  private static final String COMMON = "SE.COMMON";
  private static final String VISIT = "SE.VISIT";

  private final Markup xml;
  private final Map<String, List<String>> itemOids = new HashMap<>();

  /** Writes the metadata. */
  CdashOdmWriter(StudyDatasets study, List<CdashForm> forms, Instant createdAt, Writer out)
      throws IOException {
    forms.forEach(
        form ->
            itemOids.put(
                form.name(), form.variables().stream().map(name -> oid(form, name)).toList()));
    xml = Odm.start(out, study, "odm", createdAt, "Granularity", "All");
    xml.open("MetaDataVersion", "OID", METADATA, "Name", study.studyId() + " CDASHIG 2.3 forms")
        .open("Protocol")
        .empty("StudyEventRef", "StudyEventOID", COMMON, "Mandatory", "Yes")
        .empty("StudyEventRef", "StudyEventOID", VISIT, "Mandatory", "No")
        .close();
    event(forms, "OID", COMMON, "Name", "Not at a visit", "Repeating", "No", "Type", "Common");
    event(
        forms.stream().filter(form -> form.layout().dataset().has("VISITNUM")).toList(),
        "OID",
        VISIT,
        "Name",
        "Visit",
        "Repeating",
        "Yes",
        "Type",
        "Scheduled");
    for (CdashForm form : forms) {
      xml.open("FormDef", "OID", "F." + form.name(), "Name", form.title(), "Repeating", "No")
          .empty("ItemGroupRef", "ItemGroupOID", "IG." + form.name(), "Mandatory", "Yes")
          .close();
    }
    for (CdashForm form : forms) {
      group(form);
    }
    for (CdashForm form : forms) {
      for (CdashField field : form.fields()) {
        items(form, field);
      }
    }
    for (CdashForm form : forms) {
      for (CdashField field : form.fields()) {
        codelist(form, field);
      }
    }
    xml.close()
        .close()
        .open(
            "ClinicalData",
            "StudyOID",
            Oids.study(study.studyId()),
            "MetaDataVersionOID",
            METADATA);
  }

  private static String oid(CdashForm form, String variable) {
    return "IT." + form.name() + "." + variable;
  }

  private void event(List<CdashForm> forms, String... attributes) throws IOException {
    xml.open("StudyEventDef", attributes);
    for (CdashForm form : forms) {
      xml.empty("FormRef", "FormOID", "F." + form.name(), "Mandatory", "No");
    }
    xml.close();
  }

  private void group(CdashForm form) throws IOException {
    xml.open(
        "ItemGroupDef",
        "OID",
        "IG." + form.name(),
        "Name",
        form.name(),
        "Repeating",
        form.name().equals("DM") ? "No" : "Yes",
        "Domain",
        form.name());
    int order = 0;
    for (String variable : form.variables()) {
      xml.empty(
          "ItemRef",
          "ItemOID",
          oid(form, variable),
          "OrderNumber",
          Integer.toString(++order),
          "Mandatory",
          variable.equals("SUBJID") ? "Yes" : "No");
    }
    xml.close();
  }

  private void items(CdashForm form, CdashField field) throws IOException {
    Column column = field.sdtm();
    for (String name : field.names()) {
      boolean time = !name.equals(field.name());
      String type =
          field.kind() == CdashField.Kind.DATE
              ? (time ? "partialTime" : "partialDate")
              : column.isNumber() && !field.qualifier() ? form.layout().dataType(column) : "text";
      boolean own = !field.qualifier() && form.layout().dataset().has(column.name());
      int length = own ? form.layout().length(column) : XptFormat.LONGEST_VALUE;
      xml.open(
          "ItemDef",
          "OID",
          oid(form, name),
          "Name",
          name,
          "DataType",
          type,
          "Length",
          field.kind() == CdashField.Kind.DATE ? "" : Integer.toString(length),
          "SignificantDigits",
          type.equals("float")
              ? Integer.toString(form.layout().survey().extent(column).decimals())
              : "");
      xml.translated("Question", time ? "At what time?" : field.question());
      if (!form.choices(field).isEmpty()) {
        xml.empty("CodeListRef", "CodeListOID", "CL." + form.name() + "." + name);
      }
      xml.empty(
          "Alias",
          "Context",
          "SDTM",
          "Name",
          (field.qualifier() ? CdashForm.supplementOf(form.name()) : own ? form.name() : "DM")
              + "."
              + column.name());
      if (!column.fhirPaths().isEmpty()) {
        xml.empty("Alias", "Context", "FHIR", "Name", String.join(" | ", column.fhirPaths()));
      }
      xml.close();
    }
  }

  private void codelist(CdashForm form, CdashField field) throws IOException {
    if (form.choices(field).isEmpty()) {
      return;
    }
    String name = form.name() + "." + field.name();
    xml.open("CodeList", "OID", "CL." + name, "Name", name, "DataType", "text");
    for (String choice : form.choices(field)) {
      xml.empty("EnumeratedItem", "CodedValue", choice);
    }
    xml.close();
  }

  void subject(List<FormRow> entries) throws IOException {
    Map<String, Map<String, List<FormRow>>> visits = new TreeMap<>(NaturalOrder::compare);
    for (FormRow entry : entries) {
      visits
          .computeIfAbsent(entry.visit(), visit -> new LinkedHashMap<>())
          .computeIfAbsent(entry.form().name(), form -> new ArrayList<>())
          .add(entry);
    }
    xml.open("SubjectData", "SubjectKey", entries.get(0).subject());
    for (Map.Entry<String, Map<String, List<FormRow>>> visit : visits.entrySet()) {
      xml.open(
          "StudyEventData",
          "StudyEventOID",
          visit.getKey().isEmpty() ? COMMON : VISIT,
          "StudyEventRepeatKey",
          visit.getKey());
      for (List<FormRow> rows : visit.getValue().values()) {
        form(rows);
      }
      xml.close();
    }
    xml.close();
  }

  private void form(List<FormRow> rows) throws IOException {
    String name = rows.get(0).form().name();
    List<String> oids = Objects.requireNonNull(itemOids.get(name));
    xml.open("FormData", "FormOID", "F." + name);
    int repeat = 0;
    for (FormRow row : rows) {
      xml.open(
          "ItemGroupData",
          "ItemGroupOID",
          "IG." + name,
          "ItemGroupRepeatKey",
          name.equals("DM") ? "" : Integer.toString(++repeat));
      for (int i = 0; i < oids.size(); i++) {
        if (!row.values().get(i).isEmpty()) {
          xml.empty("ItemData", "ItemOID", oids.get(i), "Value", row.values().get(i));
        }
      }
      xml.close();
    }
    xml.close();
  }

  void finish() throws IOException {
    xml.finish();
  }
}
