package org.dm1bridge.cdisc.internal.define;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.CarriedValues;
import org.dm1bridge.cdisc.internal.dataset.Lineage;
import org.dm1bridge.cdisc.internal.xml.XmlInput;
import org.dm1bridge.core.spi.io.InputFile;

/** Reads the origins, methods and comments of a define.xml, 1.0 to 2.1. */
public final class LineageReader implements XmlInput.Handler {
  private static final List<String> TYPES =
      List.of(
          "Collected",
          "Derived",
          "Assigned",
          "Protocol",
          Lineage.Origin.PREDECESSOR,
          "Not Available",
          "Other");
  private static final List<String> SOURCES =
      List.of("Subject", "Investigator", "Vendor", "Sponsor");

  /** An ItemDef. Version 1.0 has the comment's text and the method in its attributes. */
  private static final class Item {
    String name = "";
    String commentOid = "";
    String comment = "";
    String methodOid = "";
    String valueList = "";
    final List<Lineage.Origin> origins = new ArrayList<>();
  }

  /** An ItemRef of a dataset, which its name stands for, or of a value list, which its OID does. */
  private record Ref(String owner, String item, String methodOid, List<String> whereClauses) {}

  /** A RangeCheck that asks for one of some values. */
  private record Check(String item, List<String> values) {}

  private final Map<String, Item> items = new HashMap<>();
  private final List<Ref> variables = new ArrayList<>();
  private final Map<String, List<Ref>> valueLists = new HashMap<>();
  private final Map<String, List<Check>> whereClauses = new HashMap<>();
  private final Map<String, String> methods = new HashMap<>();
  private final Map<String, String> comments = new HashMap<>();
  private String owner = "";
  private String described = "";
  private Item item = new Item();
  private List<String> clauses = new ArrayList<>();
  private List<String> checked = new ArrayList<>();

  private LineageReader() {}

  /** By the names that {@link CarriedValues} has. */
  public static Map<String, Lineage> read(InputFile file) throws IOException {
    LineageReader reader = new LineageReader();
    XmlInput.read(file, reader);
    Map<String, Lineage> declared = new TreeMap<>();
    reader.variables.forEach(variable -> reader.declare(variable, declared));
    declared.values().removeIf(Lineage.NONE::equals);
    return declared;
  }

  @Override
  public void start(String element, XmlInput xml) {
    switch (element) {
      case "ItemGroupDef" -> owner = xml.attribute("Name").toUpperCase(Locale.ROOT);
      case "ValueListDef", "WhereClauseDef", "MethodDef", "CommentDef" ->
          owner = xml.attribute("OID");
      case "ComputationMethod" -> methods.put(xml.attribute("OID"), xml.text());
      case "ItemRef" -> {
        clauses = new ArrayList<>();
        Ref ref = new Ref(owner, xml.attribute("ItemOID"), xml.attribute("MethodOID"), clauses);
        (xml.parent().equals("ItemGroupDef")
                ? variables
                : valueLists.computeIfAbsent(owner, oid -> new ArrayList<>()))
            .add(ref);
      }
      case "WhereClauseRef" -> clauses.add(xml.attribute("WhereClauseOID"));
      case "RangeCheck" -> {
        checked = new ArrayList<>();
        if (List.of("EQ", "IN").contains(xml.attribute("Comparator"))) {
          whereClauses
              .computeIfAbsent(owner, oid -> new ArrayList<>())
              .add(new Check(xml.attribute("ItemOID"), checked));
        }
      }
      case "CheckValue" -> checked.add(xml.text());
      case "ItemDef" -> begin(xml);
      case "ValueListRef" -> item.valueList = xml.attribute("ValueListOID");
      case "Origin" -> addOrigin(xml.attribute("Type"), xml.attribute("Source"));
      case "Description" -> described = xml.parent();
      case "TranslatedText" -> describe(xml.text());
      default -> {}
    }
  }

  private void begin(XmlInput xml) {
    item = new Item();
    item.name = xml.attribute("Name").toUpperCase(Locale.ROOT);
    item.commentOid = xml.attribute("CommentOID");
    item.comment = xml.attribute("Comment").strip();
    item.methodOid = xml.attribute("ComputationMethodOID");
    items.put(xml.attribute("OID"), item);
    addOrigin(xml.attribute("Origin").strip(), "");
  }

  /** Before version 2.1, what is collected is called CRF, with its pages in 1.0, or eDT. */
  private void addOrigin(String type, String source) {
    if (StringUtils.startsWithIgnoreCase(type, "CRF")) {
      item.origins.add(new Lineage.Origin("Collected", "", ""));
    } else if (type.equalsIgnoreCase("eDT")) {
      item.origins.add(new Lineage.Origin("Collected", "Vendor", ""));
    } else {
      TYPES.stream()
          .filter(type::equalsIgnoreCase)
          .forEach(
              known ->
                  item.origins.add(
                      new Lineage.Origin(known, SOURCES.contains(source) ? source : "", "")));
    }
  }

  private void describe(String text) {
    int last = item.origins.size() - 1;
    if (described.equals("MethodDef")) {
      methods.put(owner, text);
    } else if (described.equals("CommentDef")) {
      comments.put(owner, text);
    } else if (described.equals("Origin")
        && last >= 0
        && item.origins.get(last).type().equals(Lineage.Origin.PREDECESSOR)) {
      item.origins.set(last, new Lineage.Origin(Lineage.Origin.PREDECESSOR, "", text));
    }
    described = "";
  }

  private void declare(Ref variable, Map<String, Lineage> declared) {
    Item whole = items.get(variable.item());
    if (whole == null) {
      return;
    }
    String name = variable.owner() + "." + whole.name;
    declared.put(name, lineageOf(variable));
    // Version 1.0 hangs the values on the test code, without where clauses. Those are passed over.
    for (Ref value : valueLists.getOrDefault(whole.valueList, List.of())) {
      if (!value.whereClauses().isEmpty()) {
        Stream.concat(Stream.of(CarriedValues.ANY_TOPIC), topicsOf(value))
            .forEach(topic -> declared.merge(name + "." + topic, lineageOf(value), Lineage::and));
      }
    }
  }

  /** The tests, qualifiers or parameters that a value's where clauses select. */
  private Stream<String> topicsOf(Ref value) {
    return value.whereClauses().stream()
        .flatMap(oid -> whereClauses.getOrDefault(oid, List.of()).stream())
        .filter(
            check ->
                StringUtils.endsWithAny(
                    items.getOrDefault(check.item(), new Item()).name, "TESTCD", "QNAM", "PARMCD"))
        .flatMap(check -> check.values().stream());
  }

  private Lineage lineageOf(Ref ref) {
    Item own = items.getOrDefault(ref.item(), new Item());
    return new Lineage(
        own.origins,
        methods.getOrDefault(ref.methodOid().isEmpty() ? own.methodOid : ref.methodOid(), ""),
        comments.getOrDefault(own.commentOid, own.comment));
  }
}
