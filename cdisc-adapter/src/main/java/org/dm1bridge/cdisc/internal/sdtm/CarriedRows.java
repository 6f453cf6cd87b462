package org.dm1bridge.cdisc.internal.sdtm;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.LongText;
import org.dm1bridge.cdisc.internal.sdtm.derive.Demographics;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Ascii;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.dm1bridge.core.tabular.path.PutResult;
import org.dm1bridge.core.tabular.store.Rows;
import org.hl7.fhir.r4.model.Basic;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The rows of SDTM input that are about no subject and are no part of the trial design: devices,
 * pools, general comments and relationships between whole datasets. Each is a Basic of the study
 * that carries its variables. A device of DI is a Device too, which holds what
 * cdisc/lookup/device-parameters.csv gives it.
 */
public final class CarriedRows {
  private static final String CODE = "sdtm-study-record";
  private static final String DEVICE_ID = Fhir.BASE + "sid/device";

  private final Map<String, ElementPath> deviceElements = new HashMap<>();
  private final HubRecord record;
  private final String studyId;
  private final PathScope scope;

  /** The rows of a study's record. */
  public CarriedRows(HubRecord record, Study study, Terminology terminology) {
    this.record = record;
    studyId = Demographics.studyId(study);
    scope = new PathScope(record, null);
    ElementType device = ElementType.ofResource("Device");
    for (TableRow row : terminology.files().rows("cdisc/lookup/device-parameters.csv")) {
      ElementPath path =
          TableMistakes.inCell(
              row, "path", () -> PathParser.path(row.get("path"), device, null, terminology));
      if (!path.isWritable() || !path.type().is(StringType.class)) {
        throw row.mistake("path", "name an element of Device that holds a string.");
      }
      deviceElements.putIfAbsent(row.get("parameter"), path);
    }
  }

  /**
   * Adds the resource for a dataset's row, which is numbered from 1. It is about the device with
   * this SPDEVID, if any.
   */
  public Basic add(String dataset, int number, String deviceId) {
    Basic row = new Basic().setCode(new CodeableConcept(new Coding(Fhir.CODES, CODE, null)));
    row.addExtension(
            new RowOrigin(dataset, "", Integer.toString(number), row.fhirType()).toExtension())
        .setId(ResourceIds.of(studyId, dataset, Integer.toString(number)));
    if (!deviceId.isEmpty()) {
      row.setSubject(Fhir.reference(device(deviceId)));
    }
    record.add(row);
    return row;
  }

  private Resource device(String deviceId) {
    String id = ResourceIds.of(studyId, "Device", deviceId);
    Resource known = record.resolve("Device/" + id);
    if (known != null) {
      return known;
    }
    Device device = new Device();
    device.addIdentifier().setSystem(DEVICE_ID).setValue(deviceId);
    device.addExtension(new RowOrigin("DI", "", "", device.fhirType()).toExtension()).setId(id);
    record.add(device);
    return device;
  }

  /**
   * Puts a value of DI into its element of the row's Device, and returns whether there is a free
   * one.
   */
  public boolean putInDevice(Basic row, String parameter, String text, List<SourceValue> values) {
    ElementPath path = deviceElements.get(parameter);
    Resource device = deviceOf(row);
    StringType element = new StringType(text);
    if (path == null
        || device == null
        || !path.select(device, scope).isEmpty()
        || path.put(device, element, scope) != PutResult.WRITTEN) {
      return false;
    }
    values.forEach(
        value -> record.ledger().place(value, Fate.MAPPED, device, element, path.toString()));
    return true;
  }

  private @Nullable Resource deviceOf(Basic row) {
    return row.hasSubject() ? record.resolve(row.getSubject().getReference()) : null;
  }

  /** The datasets, with the carried rows before those of subjects. */
  public List<Dataset> addTo(List<Dataset> datasets, DomainTables domains) {
    SortedMap<String, SortedMap<RowOrigin, Basic>> carried = new TreeMap<>();
    for (Basic row : record.all(Basic.class)) {
      RowOrigin origin = RowOrigin.of(row);
      if (origin != null && Variable.isName(origin.table())) {
        carried
            .computeIfAbsent(origin.table(), name -> new TreeMap<>(RowOrigin.ORDER))
            .put(origin, row);
      }
    }
    Map<String, Dataset> all = new LinkedHashMap<>();
    datasets.forEach(dataset -> all.put(dataset.name(), dataset));
    carried.forEach(
        (name, rows) -> {
          Domain domain =
              domains.of(Dataset.domainOf(name), Objects.requireNonNull(rows.get(rows.firstKey())));
          Dataset template = domain == null ? Sdtmig.template(name) : domain.template();
          if (template != null) {
            List<Map<String, String>> cells = new ArrayList<>();
            rows.forEach((origin, row) -> cells.add(cells(row, origin, template)));
            all.merge(
                name,
                CarriedDesign.dataset(template, cells, studyId).named(name, template.label()),
                CarriedRows::joined);
          }
        });
    return List.copyOf(all.values());
  }

  private Map<String, String> cells(Basic row, RowOrigin origin, Dataset template) {
    Map<String, String> cells = CarriedDesign.cells(row, origin, template, record);
    Resource device = deviceOf(row);
    if (device != null) {
      new TargetCell("", device, device.getIdElement(), "id")
          .deliver(record.ledger(), origin.table(), origin.instance(), "SPDEVID");
      ElementPath path =
          cells.containsKey("DIVAL") ? null : deviceElements.get(cells.get("DIPARMCD"));
      if (path != null
          && Iterables.getFirst(path.select(device, scope), null) instanceof StringType text
          && text.hasValue()) {
        cells.put("DIVAL", LongText.split(Ascii.of(text.getValue())).get(0));
        new TargetCell(text.getValue(), device, text, path.toString())
            .deliver(record.ledger(), origin.table(), origin.instance(), "DIVAL");
      }
    }
    return cells;
  }

  /** The carried rows have every variable of the domain. */
  private static Dataset joined(Dataset subjects, Dataset carried) {
    Rows first = carried.rows();
    Rows rest = subjects.arranged(carried.columns()).rows();
    return subjects.with(
        carried.columns(),
        visitor -> {
          int[] count = {0};
          first.forEach((cells, line) -> visitor.row(cells, ++count[0]));
          rest.forEach((cells, line) -> visitor.row(cells, ++count[0]));
        });
  }
}
