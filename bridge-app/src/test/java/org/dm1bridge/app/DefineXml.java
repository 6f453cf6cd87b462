package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import org.dm1bridge.testing.Output;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** A package's define.xml, read without the product. An item's name is its OID without "IT.". */
record DefineXml(Document xml) {
  static DefineXml of(Output output) {
    return new DefineXml(Jsoup.parse(output.text("define.xml"), Parser.xmlParser()));
  }

  private Element defined(String oid) {
    List<Element> found = xml.getElementsByAttributeValue("OID", oid);
    assertThat(found).as(oid).hasSize(1);
    return found.get(0);
  }

  /** Each as its type, a space and its source. */
  List<String> origins(String item) {
    return defined("IT." + item).select("def|Origin").stream()
        .map(origin -> origin.attr("Type") + " " + origin.attr("Source"))
        .toList();
  }

  String method(String item) {
    String oid = xml.select("ItemRef[ItemOID=IT." + item + "]").attr("MethodOID");
    return oid.isEmpty() ? "" : defined(oid).text();
  }

  /** Each as its value, followed by = and its decode if it has one. */
  List<String> terms(String item) {
    return codelist(item).select("CodeListItem, EnumeratedItem").stream()
        .map(term -> term.attr("CodedValue") + (term.hasText() ? "=" + term.text() : ""))
        .toList();
  }

  /** Its name, and its version after a space if it has one. */
  String dictionary(String item) {
    Element external = codelist(item).expectFirst("ExternalCodeList");
    return external.attr("Dictionary")
        + (external.hasAttr("Version") ? " " + external.attr("Version") : "");
  }

  private Element codelist(String item) {
    return defined(defined("IT." + item).expectFirst("CodeListRef").attr("CodeListOID"));
  }

  List<String> datasets() {
    return xml.select("ItemGroupDef").eachAttr("Name");
  }

  List<String> keys(String dataset) {
    return defined("IG." + dataset).select("ItemRef[KeySequence]").stream()
        .sorted(Comparator.comparing(ref -> Integer.valueOf(ref.attr("KeySequence"))))
        .map(ref -> defined(ref.attr("ItemOID")).attr("Name"))
        .toList();
  }
}
