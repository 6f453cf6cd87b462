package org.dm1bridge.cdisc.internal.sdtm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.CarriedValues;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Lineage;
import org.dm1bridge.cdisc.internal.sdtm.derive.Demographics;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Ascii;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.store.Rows;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.hl7.fhir.r4.model.Resource;

/**
 * What the datasets of SDTM input looked like: each one's label, and its variables' order, labels
 * and types. A PlanDefinition for each takes that through the hub. Immutable.
 */
public final class DatasetShapes {
  private static final String TABLE = "define";
  private static final String NUMBER = "Num";

  private static final UnaryOperator<Dataset> UNCHANGED = UnaryOperator.identity();

  private final Map<String, Dataset> shapes = new TreeMap<>();
  private final Map<String, Resource> resources = new HashMap<>();
  private final Map<String, Lineage> declared = new HashMap<>();

  /** Those that a study's record carries. */
  public DatasetShapes(HubRecord study) {
    for (PlanDefinition plan : study.all(PlanDefinition.class)) {
      RowOrigin origin = RowOrigin.of(plan);
      if (origin != null && origin.table().equals(TABLE) && origin.slot().equals(plan.fhirType())) {
        List<Column> columns =
            SourceOverride.inOrder(plan).stream()
                .filter(variable -> Variable.isName(variable.name()))
                .map(DatasetShapes::column)
                .toList();
        String label = fitted(Objects.requireNonNullElse(plan.getSubtitle(), ""));
        shapes.put(
            origin.instance(), Dataset.read("", origin.instance(), label, columns, Rows.NONE));
        resources.put(origin.instance(), plan);
        CarriedLineage.read(plan, origin.instance(), declared);
      }
    }
  }

  private static Column column(SourceOverride variable) {
    return Column.of(
        variable.name(),
        fitted(variable.label()),
        variable.value().equals(NUMBER) ? Column.Type.NUMBER : Column.Type.TEXT);
  }

  private static String fitted(String label) {
    return StringUtils.left(Ascii.of(label), TestCodeTable.LONGEST_NAME).strip();
  }

  /** The resource that describes a dataset with these variables. */
  public static PlanDefinition describe(Study study, Dataset dataset, Collection<Column> columns) {
    PlanDefinition plan =
        new PlanDefinition()
            .setStatus(Enumerations.PublicationStatus.UNKNOWN)
            .setTitle("SDTM " + dataset.name() + ", variables")
            .setSubtitle(dataset.label().strip());
    plan.addExtension(new RowOrigin(TABLE, "", dataset.name(), plan.fhirType()).toExtension())
        .setId(ResourceIds.of(Demographics.studyId(study), TABLE, dataset.name()));
    for (Column column : columns) {
      plan.addExtension(
          SourceOverride.of(
                  column.name(), column.isNumber() ? NUMBER : "Char", column.label().strip())
              .toExtension());
    }
    return plan;
  }

  /**
   * {@link #widen}, or without shapes one same function, by which compiled tables can be shared.
   */
  public UnaryOperator<Dataset> widening() {
    return shapes.isEmpty() ? UNCHANGED : this::widen;
  }

  /** A domain's dataset with the further variables that the input had in it, or in a part of it. */
  public Dataset widen(Dataset template) {
    if (template.isSupplemental() || template.name().equals("RELREC")) {
      return template;
    }
    Map<String, Column> columns = new LinkedHashMap<>();
    template.columns().forEach(column -> columns.put(column.name(), column));
    for (Dataset shape : shapes.values()) {
      for (Column column :
          shape.domain().equals(template.name()) ? shape.columns() : List.<Column>of()) {
        columns.putIfAbsent(
            column.name(),
            column.label().isEmpty() ? column.named(column.name(), column.name()) : column);
      }
    }
    return template.with(List.copyOf(columns.values()), template.rows());
  }

  /**
   * The dataset for the qualifiers of a row in a split dataset: the part's own, unless the input
   * had one for the whole domain.
   */
  public String supplement(Domain domain, String dataset) {
    if (dataset.equals(domain.name())) {
      return domain.supplement();
    }
    String own = domain.supplement() + dataset.substring(domain.name().length());
    return shapes.containsKey(domain.supplement()) && !shapes.containsKey(own)
        ? domain.supplement()
        : own;
  }

  /**
   * A dataset as the input had it. A variable that the input lacked follows the one that comes
   * before it in the standard.
   *
   * @param template has the variables that the input had but left empty
   */
  public Dataset restore(Dataset dataset, Dataset template, Ledger ledger) throws IOException {
    Dataset shape = shapes.get(dataset.name());
    if (shape == null) {
      return dataset;
    }
    Resource plan = Objects.requireNonNull(resources.get(dataset.name()));
    new TargetCell("", plan, plan.getIdElement(), "id").deliver(ledger, dataset.name(), "", "");
    Map<String, Column> columns = new HashMap<>();
    List<String> order = new ArrayList<>();
    for (Column given : shape.columns()) {
      Dataset holder = dataset.has(given.name()) ? dataset : template;
      if (holder.has(given.name()) && !columns.containsKey(given.name())) {
        Column column = holder.columns().get(holder.indexOf(given.name()));
        column = given.label().isEmpty() ? column : column.named(given.name(), given.label());
        // The writer leaves out a permissible variable that is empty.
        columns.put(
            given.name(),
            column.core() == Column.Core.PERMISSIBLE
                ? column.withCore(Column.Core.EXPECTED)
                : column);
        order.add(given.name());
      }
    }
    int next = 0;
    Set<String> unwanted = emptyDays(dataset, shape);
    for (Column column : dataset.columns()) {
      if (unwanted.contains(column.name())) {
        continue;
      }
      if (columns.putIfAbsent(column.name(), column) == null) {
        order.add(next, column.name());
      }
      next = order.indexOf(column.name()) + 1;
    }
    return dataset
        .named(dataset.name(), shape.label().isEmpty() ? dataset.label() : shape.label())
        .arranged(order.stream().map(name -> Objects.requireNonNull(columns.get(name))).toList());
  }

  /**
   * The permissible study days that the input lacked and no row has. The writer would keep them for
   * their dates' sake, and an empty one beside a complete date is an error.
   */
  private static Set<String> emptyDays(Dataset dataset, Dataset shape) throws IOException {
    Map<String, Integer> days = new HashMap<>();
    for (String name : List.of("--DY", "--STDY", "--ENDY")) {
      int at = dataset.indexOf(name);
      Column day = at < 0 ? null : dataset.columns().get(at);
      if (day != null && day.core() == Column.Core.PERMISSIBLE && !shape.has(day.name())) {
        days.put(day.name(), at);
      }
    }
    Rows rows = days.isEmpty() ? Rows.NONE : dataset.rows();
    rows.forEach((cells, line) -> days.values().removeIf(at -> !cells[at].isEmpty()));
    return days.keySet();
  }

  /** Says in the ledger why a description that no dataset took has no place. */
  public void explainUnused(Collection<String> written, Ledger ledger) {
    resources.forEach(
        (name, plan) -> {
          if (!written.contains(name)) {
            ledger.explain(plan, plan, "it describes a dataset that has no rows");
          }
        });
  }

  /**
   * Which values of the written datasets are the input's.
   *
   * @param tabulated the domains with subjects' rows from SDTM input
   * @param made the domains with other rows
   * @param replaced the datasets that the protocol gave in place of the input's
   */
  public CarriedValues carriedIn(
      List<Dataset> datasets, Set<String> tabulated, Set<String> made, Set<String> replaced) {
    Set<String> variables = new HashSet<>();
    Set<String> carried = new HashSet<>();
    Set<String> mixed = new HashSet<>();
    for (Dataset dataset : datasets) {
      String name = dataset.name();
      String domain = Dataset.domainOf(dataset.isSupplemental() ? dataset.parent() : name);
      Dataset shape = shapes.get(name);
      // A folder of an earlier release has such rows, but no shapes.
      if (shape != null
          ? !replaced.contains(name)
          : shapes.isEmpty() && tabulated.contains(domain)) {
        carried.add(name);
        (shape == null ? dataset : shape)
            .columnNames()
            .forEach(variable -> variables.add(name + "." + variable));
        if (made.contains(domain)) {
          mixed.add(name);
        }
      }
    }
    return new CarriedValues(variables, carried, mixed, declared);
  }
}
