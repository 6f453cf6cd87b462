package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.common.M11Sections;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.jspecify.annotations.Nullable;

/**
 * Converts between USDM's documents, whose sections are a flat list linked by ids, and Compositions
 * with nested, coded sections.
 */
final class NarrativeReshaper {
  private static final Pattern NUMBERED = Pattern.compile("(\\d[\\d.]*+)\\s++(.+)", Pattern.DOTALL);
  private static final int DEEPEST = 12;
  private final M11Sections m11;
  private final SharedTextItems items;
  private final Map<UsdmNode, List<UsdmNode>> children = new HashMap<>();
  private final Set<UsdmNode> placed = new HashSet<>();

  private NarrativeReshaper(M11Sections m11, SharedTextItems items) {
    this.m11 = m11;
    this.items = items;
  }

  static void toM11(UsdmNode study, M11Sections m11) {
    UsdmNode version = study.one("versions");
    SharedTextItems items = SharedTextItems.ofSections(version);
    UsdmNode author = version.take("authorId");
    for (UsdmNode document : study.takeIf("documentedBy", each -> each.has("versions"))) {
      for (UsdmNode narrative : document.takeAll("versions")) {
        UsdmNode date =
            narrative.has("dateValues")
                ? narrative.one("dateValues").one("dateValue")
                : version.one("versionDate");
        narrative.set("title", document.firstOf("label", "name")).set("document", document);
        narrative.set("authorId", author).set("state", narrative.one("status")).set("date", date);
        new NarrativeReshaper(m11, items).nest(narrative);
        study.add("narratives", narrative);
      }
    }
    study.set("state", study.one("narratives").one("status"));
  }

  /** Nests the sections by their childIds or, if none has any, by their numbers. */
  private void nest(UsdmNode narrative) {
    List<UsdmNode> contents = UsdmNode.inLinkedOrder(narrative.takeAll("contents"));
    boolean linked = contents.stream().anyMatch(content -> content.has("childIds"));
    Map<String, UsdmNode> byKey = new HashMap<>();
    for (UsdmNode content : contents) {
      String number = M11Sections.bareNumber(content.get("sectionNumber"));
      byKey.putIfAbsent(linked ? content.id() : number, content);
    }
    byKey.remove("");
    for (UsdmNode content : contents) {
      if (linked) {
        Stream<UsdmNode> listed = content.values("childIds").stream().map(byKey::get);
        children.put(content, listed.filter(Objects::nonNull).toList());
      } else {
        String number = M11Sections.bareNumber(content.get("sectionNumber"));
        UsdmNode parent = byKey.get(number.substring(0, Math.max(0, number.lastIndexOf('.'))));
        if (parent != null) {
          children.computeIfAbsent(parent, key -> new ArrayList<>()).add(content);
        }
      }
    }
    Set<UsdmNode> nested =
        children.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    contents.stream()
        .filter(content -> !nested.contains(content))
        .forEach(top -> place(top, narrative, null, 0));
    // A section in a cycle, or nested too deep, goes to the top level.
    contents.forEach(rest -> place(rest, narrative, null, 0));
  }

  private void place(
      UsdmNode content, UsdmNode parent, M11Sections.@Nullable Section within, int depth) {
    if (depth > DEEPEST || !placed.add(content)) {
      return;
    }
    M11Sections.Section section =
        m11.find(content.get("sectionNumber"), content.one("sectionTitle").text(), within);
    if (section != null) {
      content.setCode("code", section.code(), section.display());
    }
    UsdmNode title = content.take("sectionTitle");
    String number = isNumbered(content) ? content.get("sectionNumber") : "";
    UsdmNode heading = UsdmNode.of((number + " " + title.value()).strip()).mergeSources(title);
    Stream.of("childIds", "previousId", "nextId")
        .flatMap(name -> content.takeAll(name).stream())
        .forEach(heading::mergeSources);
    items.inline(content);
    content.takeIf("narrative", text -> Xhtml.isBlank(text.value())).forEach(heading::mergeSources);
    parent.add("sections", content.set("heading", heading));
    children
        .getOrDefault(content, List.of())
        .forEach(child -> place(child, content, section == null ? within : section, depth + 1));
  }

  private static boolean isNumbered(UsdmNode content) {
    return !content.get("displaySectionNumber").equals("false");
  }

  static void toUsdm(UsdmNode study) {
    SharedTextItems items = SharedTextItems.ofSections(study.one("versions"));
    Map<String, UsdmNode> documents = new LinkedHashMap<>();
    int[] count = {0};
    for (UsdmNode narrative : study.takeAll("narratives")) {
      // UDP may spread one document over many Compositions.
      UsdmNode original = narrative.take("document");
      boolean fromUdp = original.isEmpty();
      String key = original.id() + " " + original.get("name") + " " + original.get("templateName");
      UsdmNode document =
          documents.computeIfAbsent(key, first -> fromUdp ? m11Document(narrative) : original);
      UsdmNode holder = fromUdp && document.has("versions") ? document.one("versions") : narrative;
      if (holder.equals(narrative)) {
        document.add("versions", narrative.set("status", narrative.firstOf("status", "state")));
        if (fromUdp && narrative.has("date")) {
          narrative.add("dateValues", AmendmentReshaper.issued(narrative.one("date")));
        }
      }
      narrative.takeAll("sections").forEach(section -> flatten(section, holder, items, count));
    }
    for (UsdmNode document : documents.values()) {
      study.add("documentedBy", document);
      for (UsdmNode narrative : document.all("versions")) {
        List<UsdmNode> contents = narrative.all("contents");
        for (int i = 1; i < contents.size(); i++) {
          contents.get(i - 1).set("nextId", contents.get(i).one("id"));
          contents.get(i).set("previousId", contents.get(i - 1).one("id"));
        }
      }
    }
  }

  private static UsdmNode m11Document(UsdmNode narrative) {
    return new UsdmNode("StudyDefinitionDocument")
        .set("id", "StudyDefinitionDocument_M11")
        .set("name", narrative.one("title"))
        .set("templateName", "M11")
        .setCode("type", "C70817", "Protocol");
  }

  private static void flatten(
      UsdmNode section, UsdmNode narrative, SharedTextItems items, int[] count) {
    String heading = section.take("heading").value();
    if (!section.has("id")) {
      Matcher numbered = NUMBERED.matcher(heading);
      section
          .set("id", "NarrativeContent_section_" + ++count[0])
          .set("sectionNumber", numbered.matches() ? numbered.group(1) : "")
          .set("displaySectionNumber", String.valueOf(section.has("sectionNumber")))
          .set("displaySectionTitle", "true");
    }
    String number = isNumbered(section) ? section.get("sectionNumber") : "";
    section.set(
        "sectionTitle",
        heading.substring(heading.startsWith(number) ? number.length() : 0).strip());
    items.extract(section);
    narrative.add("contents", section);
    for (UsdmNode child : section.takeAll("sections")) {
      flatten(child, narrative, items, count);
      section.add("childIds", child.one("id"));
    }
  }
}
