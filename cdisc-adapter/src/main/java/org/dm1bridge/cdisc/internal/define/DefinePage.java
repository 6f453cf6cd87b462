package org.dm1bridge.cdisc.internal.define;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.define.DefineContent.Group;
import org.dm1bridge.cdisc.internal.define.DefineContent.Item;
import org.dm1bridge.cdisc.internal.html.HtmlPage;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;

/** define.xml as a page to read, since browsers apply no style sheet to a local XML file. */
public final class DefinePage {
  private record DatasetRow(String oid, String name, List<String> cells, String file) {}

  /** The variables of a dataset, or the value-level items of one variable. */
  private record ItemTable(
      int level, String oid, String heading, String firstColumn, List<ItemRow> items) {}

  private record ItemRow(Item item, String label, Link terms, Link origin) {}

  /** With an empty {@code href}, plain text. */
  private record Link(String text, String href) {}

  private DefinePage() {}

  public static void write(DefineContent content, Writer out) throws IOException {
    String title = content.study.studyId() + ": SDTM data definitions";
    Map<String, ?> values =
        Map.of(
            "title",
            title,
            "studyTitle",
            content.study.title(),
            "guideVersion",
            Sdtmig.VERSION,
            "terminologyVersion",
            Codelists.VERSION,
            "datasets",
            content.groups.stream().map(DefinePage::datasetRow).toList(),
            "itemTables",
            content.groups.stream().flatMap(group -> tables(group).stream()).toList(),
            "codelists",
            content.codelists);
    HtmlPage.write(title, "define.html.mustache", values, out);
  }

  private static DatasetRow datasetRow(Group group) {
    Dataset dataset = group.dataset();
    List<String> cells =
        List.of(
            dataset.label(),
            dataset.observationClass(),
            dataset.structure(),
            String.join(", ", dataset.keys().stream().filter(dataset::has).toList()),
            Long.toString(group.layout().survey().rows()));
    return new DatasetRow(group.layout().groupOid(), dataset.name(), cells, dataset.file());
  }

  private static List<ItemTable> tables(Group group) {
    List<ItemTable> tables = new ArrayList<>();
    String title = group.dataset().label() + " (" + group.dataset().name() + ")";
    tables.add(new ItemTable(2, group.layout().groupOid(), title, "Variable", rows(group.items())));
    for (Item item : group.items()) {
      if (!item.values().isEmpty()) {
        String heading = item.column().name() + " for each " + group.topic();
        tables.add(new ItemTable(3, item.oid("VL"), heading, group.topic(), rows(item.values())));
      }
    }
    return tables;
  }

  private static List<ItemRow> rows(List<Item> items) {
    return items.stream()
        .map(item -> new ItemRow(item, item.column().label(), terms(item), origin(item)))
        .toList();
  }

  private static Link terms(Item item) {
    return switch (item.codelist()) {
      case DefineContent.MEDDRA -> new Link("MedDRA", "");
      case "" -> new Link(item.dataType().equals("datetime") ? "ISO 8601" : "", "");
      default -> new Link("Codelist", "#" + item.codelist());
    };
  }

  private static Link origin(Item item) {
    if (!item.values().isEmpty()) {
      return new Link("See each value", "#" + item.oid("VL"));
    }
    if (item.isCollected() && !item.pages().isEmpty()) {
      return new Link(
          "Collected, CRF page " + StringUtils.join(item.pages(), ", "),
          "acrf.pdf#page=" + item.pages().get(0));
    }
    return new Link(item.isDerived() ? "Derived. " + item.method() : item.origin(), "");
  }
}
