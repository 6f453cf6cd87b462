package org.dm1bridge.cdisc.internal.define;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.xml.Markup;

/**
 * define.xml as a page to read, since browsers no longer apply a style sheet to a local XML file.
 */
public final class DefinePage {
  private final DefineContent definitions;
  private final Markup page;

  private DefinePage(DefineContent definitions, Markup page) {
    this.definitions = definitions;
    this.page = page;
  }

  public static void write(DefineContent definitions, Writer out) throws IOException {
    String title = definitions.study.studyId() + ": SDTM data definitions";
    Markup page =
        Markup.page(out, title, "page.css").leaf("h1", title).leaf("p", definitions.study.title());
    page.leaf(
        "p",
        "SDTMIG "
            + Sdtmig.VERSION
            + ", CDISC terminology "
            + Codelists.VERSION
            + ". This page shows what define.xml says.",
        "class",
        "quiet");
    page.open("nav")
        .leaf("a", "Datasets", "href", "#datasets")
        .leaf("a", "Codelists", "href", "#codelists")
        .leaf("a", "Annotated CRF", "href", "acrf.pdf")
        .close();
    new DefinePage(definitions, page).body();
    page.finish();
  }

  private void body() throws IOException {
    page.leaf("h2", "Datasets", "id", "datasets");
    table("Dataset", "Description", "Class", "Structure", "Keys", "Rows", "File");
    for (DefineContent.Group group : definitions.groups) {
      Dataset dataset = group.dataset();
      page.open("tr")
          .open("td")
          .leaf("a", dataset.name(), "href", "#" + group.layout().groupOid())
          .close();
      cells(
          dataset.label(),
          dataset.observationClass(),
          dataset.structure(),
          String.join(", ", dataset.keys().stream().filter(dataset::has).toList()),
          Long.toString(group.layout().survey().rows()));
      page.open("td").leaf("a", dataset.file(), "href", dataset.file()).close().close();
    }
    page.close();
    for (DefineContent.Group group : definitions.groups) {
      dataset(group);
    }
    page.leaf("h2", "Codelists", "id", "codelists");
    for (DefineContent.Terms list : definitions.codelists) {
      page.leaf(
          "h3", list.name() + (list.code().isEmpty() ? "" : ", " + list.code()), "id", list.oid());
      table("Value", list.decoded() ? "Meaning" : "", "NCI code");
      for (DefineContent.Term term : list.terms()) {
        page.open("tr");
        cells(
            term.value(),
            list.decoded() ? term.decode() : "",
            term.code().isEmpty() ? "sponsor-defined" : term.code());
        page.close();
      }
      page.close();
    }
  }

  private void dataset(DefineContent.Group group) throws IOException {
    page.leaf(
        "h2",
        group.dataset().label() + " (" + group.dataset().name() + ")",
        "id",
        group.layout().groupOid());
    items("Variable", group.items());
    for (DefineContent.Item item : group.items()) {
      if (!item.values().isEmpty()) {
        page.leaf("h3", item.column().name() + " for each " + group.topic(), "id", item.oid("VL"));
        items(group.topic(), item.values());
      }
    }
  }

  private void items(String heading, List<DefineContent.Item> items) throws IOException {
    table(heading, "Label", "Type", "Length", "Terms", "Origin and method");
    for (DefineContent.Item item : items) {
      page.open("tr");
      cells(
          item.where().isEmpty() ? item.column().name() : item.where(),
          item.column().label(),
          item.dataType(),
          item.length() == 0 ? "" : Integer.toString(item.length()));
      page.open("td");
      if (item.codelist().equals(DefineContent.MEDDRA)) {
        page.leaf("span", "MedDRA");
      } else if (!item.codelist().isEmpty()) {
        page.leaf("a", "Codelist", "href", "#" + item.codelist());
      } else if (item.dataType().equals("datetime")) {
        page.leaf("span", "ISO 8601");
      }
      page.close().open("td");
      origin(item);
      page.close().close();
    }
    page.close();
  }

  private void origin(DefineContent.Item item) throws IOException {
    if (!item.values().isEmpty()) {
      page.leaf("a", "See each value", "href", "#" + item.oid("VL"));
    } else if (item.isDerived()) {
      page.leaf("span", "Derived. " + item.method());
    } else if (item.page() > 0 && item.column().origin() == Column.Origin.COLLECTED) {
      page.leaf("a", "Collected, CRF page " + item.page(), "href", "acrf.pdf#page=" + item.page());
    } else {
      page.leaf("span", item.origin());
    }
    if (item.empty()) {
      page.leaf("span", "No data", "class", "quiet");
    }
  }

  private void table(String... headings) throws IOException {
    page.open("table").open("tr");
    for (String heading : headings) {
      page.leaf("th", heading);
    }
    page.close();
  }

  private void cells(String... texts) throws IOException {
    for (String text : texts) {
      page.leaf("td", text);
    }
  }
}
