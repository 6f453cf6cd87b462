package org.dm1bridge.cdisc.internal.cdash.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.xml.XmlInput;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.table.CellText;
import org.dm1bridge.core.tabular.store.RowSpool;
import org.dm1bridge.core.tabular.store.Rows;

/**
 * Reads the clinical data of an ODM 1.3 snapshot as a table for each form. A form's row is one of
 * its repeating item groups, together with the groups that do not repeat.
 */
public final class CdashOdmReader implements XmlInput.Handler {
  private static final List<String> HEADER = List.of("STUDYID", "SITEID", "SUBJID", "VISIT");

  /** One row in the making, by variable name. */
  private record PendingRow(Map<String, String> byName, int line) {}

  private record Table(String title, List<String> variables, RowSpool rows) {}

  private final InputFile file;
  private final ScratchFolder scratch;
  private final Map<String, String> names = new HashMap<>();
  private final Map<String, List<String>> childOids = new HashMap<>();
  private final Set<String> repeating = new HashSet<>();
  private final Map<String, Table> tables = new LinkedHashMap<>();
  private final Map<String, String> header = new HashMap<>();
  private final List<PendingRow> repeats = new ArrayList<>();
  private List<String> currentChildren = new ArrayList<>();
  private PendingRow common = new PendingRow(new HashMap<>(), 0);
  private PendingRow current = common;
  private String form = "";

  private CdashOdmReader(InputFile file, ScratchFolder scratch) {
    this.file = file;
    this.scratch = scratch;
  }

  /** Whether the file is ODM, and not REDCap's dialect of it. */
  public static boolean recognises(InputFile file) throws IOException {
    String head = file.head();
    return head.stripLeading().startsWith("<")
        && head.contains("www.cdisc.org/ns/odm/v1.")
        && !head.contains("projectredcap.org")
        && !head.contains("XSL/Transform")
        && !head.contains("<html");
  }

  /** A table for each form that has data, named after the form. */
  public static List<Dataset> read(InputFile file, ScratchFolder scratch) throws IOException {
    CdashOdmReader reader = new CdashOdmReader(file, scratch);
    XmlInput.read(file, reader);
    return reader.tables.values().stream().map(reader::dataset).toList();
  }

  private Dataset dataset(Table table) {
    List<Column> columns =
        table.variables().stream().map(name -> Column.of(name, "", Column.Type.TEXT)).toList();
    // A spooled row has its line in a further cell.
    int size = columns.size();
    RowSpool spool = table.rows();
    Rows rows =
        visitor ->
            spool.forEach(
                (cells, number) ->
                    visitor.row(Arrays.copyOf(cells, size), Integer.parseInt(cells[size])));
    return Dataset.read(file.name(), table.title(), "", columns, rows);
  }

  @Override
  public void start(String element, XmlInput xml) {
    String oid = xml.attribute("OID");
    switch (element) {
      case "ODM" -> {
        if (xml.attribute("FileType").equals("Transactional")) {
          throw file.unreadable(
              "this ODM file holds changes, not the data as it stands. Export a snapshot.");
        }
      }
      case "StudyName" -> header.put("STUDYID", xml.text());
      case "FormDef", "ItemGroupDef", "ItemDef", "StudyEventDef", "Location" ->
          define(element, oid, xml);
      case "ItemGroupRef" -> addOnce(xml.attribute("ItemGroupOID"));
      case "ItemRef" -> addOnce(xml.attribute("ItemOID"));
      case "SubjectData" -> {
        header.put("SUBJID", xml.attribute("SubjectKey"));
        header.remove("SITEID");
      }
      case "SiteRef" -> header.put("SITEID", xml.attribute("LocationOID"));
      case "StudyEventData" ->
          header.put(
              "VISIT", names.getOrDefault("StudyEventDef" + xml.attribute("StudyEventOID"), ""));
      case "FormData" -> {
        form = xml.attribute("FormOID");
        common = new PendingRow(new HashMap<>(), xml.line());
        repeats.clear();
      }
      case "ItemGroupData" -> {
        current = common;
        if (repeating.contains(xml.attribute("ItemGroupOID"))
            || !xml.attribute("ItemGroupRepeatKey").isEmpty()) {
          current = new PendingRow(new HashMap<>(), xml.line());
          repeats.add(current);
        }
      }
      default -> {
        if (element.startsWith("ItemData") && !form.isEmpty()) {
          item(element, xml);
        }
      }
    }
  }

  private void define(String element, String oid, XmlInput xml) {
    boolean noVisit =
        element.equals("StudyEventDef")
            && (xml.attribute("Type").equals("Common") || xml.attribute("Repeating").equals("Yes"));
    String name =
        element.equals("ItemDef") && !xml.attribute("SASFieldName").isEmpty()
            ? xml.attribute("SASFieldName")
            : xml.attribute("Name");
    names.put(
        element + oid,
        noVisit ? "" : element.equals("ItemDef") ? name.toUpperCase(Locale.ROOT) : name);
    currentChildren = childOids.computeIfAbsent(element + oid, key -> new ArrayList<>());
    if (element.equals("ItemGroupDef") && xml.attribute("Repeating").equals("Yes")) {
      repeating.add(oid);
    }
  }

  private void addOnce(String oid) {
    if (!currentChildren.contains(oid)) {
      currentChildren.add(oid);
    }
  }

  private void item(String element, XmlInput xml) {
    String oid = xml.attribute("ItemOID");
    String name = names.get("ItemDef" + oid);
    if (name == null || !table().variables().contains(name)) {
      throw file.unreadable(
          xml.line(),
          "the item " + oid + " is not defined for its form. Export the file with its metadata.");
    }
    String value = CellText.clean(element.equals("ItemData") ? xml.attribute("Value") : xml.text());
    String earlier = value.isEmpty() ? null : current.byName().put(name, value);
    if (name.equals("SITEID") && !value.isEmpty()) {
      // The subject's further forms are of the same site, whatever its location's OID is.
      header.put(name, value);
    }
    if (earlier != null && !earlier.equals(value)) {
      throw file.unreadable(
          xml.line(),
          "one row of a form has two values for "
              + name
              + ". Give each test a repeat of its item group.");
    }
  }

  private Table table() {
    return tables.computeIfAbsent(
        form,
        oid -> {
          Set<String> variables = new LinkedHashSet<>(HEADER);
          for (String group : childOids.getOrDefault("FormDef" + oid, List.of())) {
            childOids
                .getOrDefault("ItemGroupDef" + group, List.of())
                .forEach(item -> variables.add(names.getOrDefault("ItemDef" + item, item)));
          }
          return new Table(
              names.getOrDefault("FormDef" + oid, oid),
              List.copyOf(variables),
              new RowSpool(scratch));
        });
  }

  @Override
  public void end(String element) throws IOException {
    if (!element.equals("FormData")) {
      return;
    }
    for (PendingRow row : repeats.isEmpty() ? List.of(common) : repeats) {
      if (row.byName().isEmpty() && common.byName().isEmpty()) {
        continue;
      }
      List<String> variables = table().variables();
      String[] cells = new String[variables.size() + 1];
      for (int i = 0; i < variables.size(); i++) {
        String name = variables.get(i);
        cells[i] =
            row.byName()
                .getOrDefault(
                    name, common.byName().getOrDefault(name, header.getOrDefault(name, "")));
      }
      cells[variables.size()] = Integer.toString(row.line());
      table().rows().add(cells);
    }
    form = "";
  }
}
