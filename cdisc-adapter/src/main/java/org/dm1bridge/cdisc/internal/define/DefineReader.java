package org.dm1bridge.cdisc.internal.define;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.xml.XmlInput;
import org.dm1bridge.core.spi.io.InputFile;

/** Reads define.xml 1.0 to 2.1, and asks no more of it than that it is well-formed. */
public final class DefineReader implements XmlInput.Handler {
  /** Attributes that refer to a definition. */
  private static final List<String> REFERENCES =
      List.of(
          "ItemOID",
          "CodeListOID",
          "MethodOID",
          "ValueListOID",
          "WhereClauseOID",
          "CommentOID",
          "StandardOID",
          "ArchiveLocationID",
          "leafID");

  /** A dataset or variable while its element is read. */
  private static final class Definition {
    String name = "";
    String label = "";
    String kind = "";
    String codelist = "";
    int length;
    boolean hasNoData;
    final List<String> items = new ArrayList<>();
    final Map<Integer, String> keyItems = new TreeMap<>();
    List<String> keyNames = List.of();
  }

  private final List<Definition> groups = new ArrayList<>();
  private final Map<String, Definition> items = new HashMap<>();
  private final Map<String, Set<String>> codelists = new HashMap<>();
  private final Set<String> defined = new HashSet<>();
  private final Set<String> referred = new TreeSet<>();
  private final Map<String, String> dictionaries = new TreeMap<>();
  private Definition current = new Definition();
  private Set<String> values = new HashSet<>();
  private boolean inLabel;
  private String title = "";
  private String standard = "";
  private String version = "";

  private DefineReader() {}

  public static boolean recognises(InputFile file) throws IOException {
    String head = file.head();
    return head.stripLeading().startsWith("<")
        && head.contains("ODM")
        && head.contains("www.cdisc.org/ns/def/")
        && !head.contains("<html")
        && !head.contains("XSL/Transform");
  }

  public static Define read(InputFile file) throws IOException {
    DefineReader reader = new DefineReader();
    XmlInput.read(file, reader);
    reader.referred.removeAll(reader.defined);
    return new Define(
        file.name(),
        reader.title,
        reader.standard,
        reader.version,
        reader.groups.stream().map(reader::group).toList(),
        List.copyOf(reader.referred),
        reader.dictionaries);
  }

  @Override
  public void start(String element, XmlInput xml) {
    defined.add(xml.attribute("OID"));
    defined.add(xml.attribute("ID"));
    REFERENCES.stream().map(xml::attribute).filter(oid -> !oid.isEmpty()).forEach(referred::add);
    switch (element) {
      case "StudyDescription" -> title = xml.text();
      case "MetaDataVersion" ->
          guide(xml.attribute("StandardName"), xml.attribute("StandardVersion"));
      case "Standard" -> {
        if (xml.attribute("Type").equals("IG") && standard.isEmpty()) {
          guide(xml.attribute("Name"), xml.attribute("Version"));
        }
      }
      case "ItemGroupDef" -> groups.add(begin(xml, "Class"));
      case "ItemDef" -> items.put(xml.attribute("OID"), begin(xml, "DataType"));
      case "Class" -> current.kind = xml.attribute("Name");
      case "ItemRef" -> {
        if (xml.parent().equals("ItemGroupDef")) {
          current.items.add(xml.attribute("ItemOID"));
          current.keyItems.put(number(xml.attribute("KeySequence")), xml.attribute("ItemOID"));
        }
      }
      case "Description" ->
          inLabel = xml.parent().equals("ItemGroupDef") || xml.parent().equals("ItemDef");
      case "TranslatedText" -> {
        if (inLabel && current.label.isEmpty()) {
          current.label = xml.text();
        }
        inLabel = false;
      }
      case "CodeListRef" -> current.codelist = xml.attribute("CodeListOID");
      case "CodeList" ->
          values = codelists.computeIfAbsent(xml.attribute("OID"), oid -> new HashSet<>());
      case "CodeListItem", "EnumeratedItem" -> values.add(xml.attribute("CodedValue"));
      case "ExternalCodeList" ->
          dictionary(xml.attribute("Dictionary").strip(), xml.attribute("Version").strip());
      default -> {}
    }
  }

  /** A text without a digit, such as "not stated", is no version. */
  private void dictionary(String name, String itsVersion) {
    if (!name.isEmpty() && itsVersion.chars().anyMatch(Character::isDigit)) {
      dictionaries.merge(name, itsVersion, (a, b) -> a.equals(b) ? a : a + ", " + b);
    }
  }

  private void guide(String name, String itsVersion) {
    standard = name;
    version = itsVersion;
  }

  private Definition begin(XmlInput xml, String kindAttribute) {
    current = new Definition();
    current.name = xml.attribute("Name").toUpperCase(Locale.ROOT);
    current.label = xml.attribute("Label");
    current.kind = xml.attribute(kindAttribute);
    current.length = number(xml.attribute("Length"));
    current.hasNoData = xml.attribute("HasNoData").equals("Yes");
    current.keyNames =
        Stream.of(xml.attribute("DomainKeys").split("[,\\s]+", -1))
            .filter(key -> !key.isEmpty())
            .toList();
    return current;
  }

  private static int number(String text) {
    return text.length() < 9 && NumberText.isInteger(text) ? Integer.parseInt(text) : 0;
  }

  private Define.Group group(Definition group) {
    group.keyItems.remove(0);
    List<String> keys =
        group.keyItems.isEmpty()
            ? group.keyNames
            : resolve(group.keyItems.values()).stream().map(Define.Item::name).toList();
    return new Define.Group(
        group.name, group.label, group.kind, group.hasNoData, resolve(group.items), keys);
  }

  private List<Define.Item> resolve(Collection<String> oids) {
    return oids.stream()
        .map(items::get)
        .filter(Objects::nonNull)
        .map(
            item ->
                new Define.Item(
                    item.name,
                    item.label,
                    item.kind,
                    item.length,
                    codelists.getOrDefault(item.codelist, Set.of())))
        .toList();
  }
}
