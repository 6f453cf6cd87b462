package org.dm1bridge.cdisc.internal.sdtm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.LongText;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.sdtm.derive.Demographics;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Ascii;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.store.Rows;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The trial design datasets of SDTM input, on their way through the hub. They say too little to
 * make a protocol of, so each row is a PlanDefinition that carries its variables.
 */
public final class CarriedDesign {
  private static final String TYPE = "PlanDefinition";
  private static final Finding TOO_LONG =
      Finding.warning(
          "design-value-dropped",
          "This value is over 200 bytes or is not the number that its variable wants, so it is empty.");

  private CarriedDesign() {}

  /** Whether a dataset is one of the trial design's. */
  public static boolean takes(String dataset) {
    Dataset template = Sdtmig.template(dataset);
    return template != null && template.observationClass().equals("Trial Design");
  }

  /** A new resource for a dataset's row, which is numbered from 1. */
  public static PlanDefinition newRow(Study study, String dataset, int number) {
    PlanDefinition row =
        new PlanDefinition()
            .setStatus(Enumerations.PublicationStatus.UNKNOWN)
            .setTitle("SDTM " + dataset + ", row " + number);
    row.addExtension(new RowOrigin(dataset, "", Integer.toString(number), TYPE).toExtension())
        .setId(ResourceIds.of(Demographics.studyId(study), dataset, Integer.toString(number)));
    return row;
  }

  /**
   * The datasets that a study's record carries, in place of those that were derived without a
   * protocol. A parameter of the study file replaces the carried one.
   */
  public static List<Dataset> over(
      List<Dataset> derived, boolean fromProtocol, HubRecord record, Study study)
      throws IOException {
    SortedMap<String, SortedMap<RowOrigin, Resource>> carried = new TreeMap<>();
    for (PlanDefinition row : record.all(PlanDefinition.class)) {
      RowOrigin origin = RowOrigin.of(row);
      if (origin != null && takes(origin.table())) {
        carried
            .computeIfAbsent(origin.table(), name -> new TreeMap<>(RowOrigin.ORDER))
            .put(origin, row);
      }
    }
    DatasetShapes shapes = new DatasetShapes(record);
    Map<String, Dataset> datasets = new LinkedHashMap<>();
    derived.forEach(dataset -> datasets.put(dataset.name(), dataset));
    for (Map.Entry<String, SortedMap<RowOrigin, Resource>> entry : carried.entrySet()) {
      String name = entry.getKey();
      if (fromProtocol && datasets.containsKey(name)) {
        continue;
      }
      Dataset template = shapes.widen(Objects.requireNonNull(Sdtmig.template(name)));
      List<Map<String, String>> rows = new ArrayList<>();
      entry.getValue().forEach((origin, row) -> rows.add(cells(row, origin, template, record)));
      Dataset settings = datasets.get(name);
      if (settings != null && settings.has("TSPARMCD")) {
        overrule(rows, settings, study.trialSummary().keySet());
      }
      datasets.put(name, dataset(template, rows, Demographics.studyId(study)));
    }
    return List.copyOf(datasets.values());
  }

  static Map<String, String> cells(
      Resource resource, RowOrigin origin, Dataset template, HubRecord record) {
    Map<String, String> cells = new HashMap<>();
    for (SourceOverride override : SourceOverride.on(resource).values()) {
      Column column = column(template, override.name());
      String text = Ascii.of(override.value()).strip();
      if (column != null
          && (text.length() > LongText.LIMIT
              || (column.isNumber() && !NumberText.isNumber(text)))) {
        record.report(TOO_LONG.in(override.name()), resource, override.holder());
      } else if (column != null) {
        cells.put(override.name(), text);
        TargetCell cell = override.cell(resource);
        cell.deliver(record.ledger(), template.name(), origin.instance(), override.name());
      }
    }
    return cells;
  }

  /** A standard variable, or a further part of TSVAL; else null. */
  private static @Nullable Column column(Dataset template, String name) {
    if (template.has(name)) {
      return template.columns().get(template.indexOf(name));
    }
    if (!template.has("TSVAL") || !name.matches("TSVAL[1-9]\\d?")) {
      return null;
    }
    Column value = template.columns().get(template.indexOf("TSVAL"));
    String label = value.label() + " " + name.substring("TSVAL".length());
    return value.named(name, label).withCore(Column.Core.PERMISSIBLE);
  }

  private static void overrule(
      List<Map<String, String>> rows, Dataset settings, Set<String> parameters) throws IOException {
    List<Map<String, String>> stated = new ArrayList<>();
    List<String> names = settings.columnNames();
    Rows given = settings.rows();
    given.forEach(
        (cells, line) -> {
          Map<String, String> row = new HashMap<>();
          for (int i = 0; i < cells.length; i++) {
            row.put(names.get(i), cells[i]);
          }
          row.values().removeIf(String::isEmpty);
          stated.add(row);
        });
    for (String parameter : new TreeSet<>(parameters)) {
      Predicate<Map<String, String>> isIt = row -> parameter.equalsIgnoreCase(row.get("TSPARMCD"));
      Function<List<Map<String, String>>, List<String>> values =
          all -> all.stream().filter(isIt).map(row -> row.getOrDefault("TSVAL", "")).toList();
      if (!values.apply(stated).equals(values.apply(rows))) {
        rows.removeIf(isIt);
        stated.stream().filter(isIt).forEach(rows::add);
        rows.sort(Comparator.comparing(row -> row.getOrDefault("TSPARMCD", "")));
      }
    }
  }

  static Dataset dataset(Dataset template, List<Map<String, String>> rows, String studyId) {
    List<Column> columns = new ArrayList<>(template.columns());
    List<Column> parts =
        rows.stream()
            .flatMap(row -> row.keySet().stream())
            .distinct()
            .filter(name -> !template.has(name))
            .sorted(NaturalOrder::compare)
            .map(name -> column(template, name))
            .filter(Objects::nonNull)
            .toList();
    columns.addAll(template.indexOf("TSVAL") + 1, parts);

    List<String[]> filled = new ArrayList<>();
    for (Map<String, String> row : rows) {
      row.put("STUDYID", studyId);
      row.put("DOMAIN", template.name());
      filled.add(
          columns.stream()
              .map(column -> row.getOrDefault(column.name(), ""))
              .toArray(String[]::new));
    }
    return template.with(columns, Rows.of(filled));
  }
}
