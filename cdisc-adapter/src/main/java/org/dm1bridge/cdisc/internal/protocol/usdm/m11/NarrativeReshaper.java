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
 * USDM's documents, whose sections are a flat list tied by ids, as Compositions with nested and
 * coded sections.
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

  static void fold(UsdmNode study, M11Sections m11) {
    UsdmNode version = study.one("versions");
    SharedTextItems items = new SharedTextItems(version, "narrativeContentItems");
    UsdmNode author = version.take("authorId");
    for (UsdmNode document : study.takeIf("documentedBy", one -> one.has("versions"))) {
      for (UsdmNode narrative : document.takeAll("versions")) {
        narrative
            .set("title", document.first("label", "name"))
            .set("document", document)
            .set("authorId", author)
            .set("state", narrative.one("status"))
            .set(
                "date",
                narrative.has("dateValues")
                    ? narrative.one("dateValues").one("dateValue")
                    : version.one("versionDate"));
        new NarrativeReshaper(m11, items).nest(narrative);
        study.add("narratives", narrative);
      }
    }
    study.set("state", study.one("narratives").one("status"));
  }

  private void nest(UsdmNode narrative) {
    List<UsdmNode> contents = UsdmNode.chained(narrative.takeAll("contents"));
    boolean linked = contents.stream().anyMatch(one -> one.has("childIds"));
    Map<String, UsdmNode> byKey = new HashMap<>();
    contents.forEach(
        content ->
            byKey.putIfAbsent(
                linked ? content.id() : M11Sections.bareNumber(content.get("sectionNumber")),
                content));
    byKey.remove("");
    for (UsdmNode content : contents) {
      String number = M11Sections.bareNumber(content.get("sectionNumber"));
      UsdmNode parent =
          linked ? null : byKey.get(number.substring(0, Math.max(0, number.lastIndexOf('.'))));
      if (parent != null) {
        children.computeIfAbsent(parent, key -> new ArrayList<>()).add(content);
      }
      if (linked) {
        children.put(
            content,
            content.all("childIds").stream()
                .map(id -> byKey.get(id.value()))
                .filter(Objects::nonNull)
                .toList());
      }
    }
    Set<UsdmNode> nested =
        children.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    contents.stream()
        .filter(one -> !nested.contains(one))
        .forEach(top -> place(top, narrative, null, 0));
    // What lies in a circle, or too deep, starts at the top again.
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
      content.set("code", UsdmNode.cdisc(section.code(), section.display()));
    }
    UsdmNode title = content.take("sectionTitle");
    UsdmNode heading =
        UsdmNode.of(
                ((isNumbered(content) ? content.get("sectionNumber") : "") + " " + title.value())
                    .strip())
            .absorb(title);
    Stream.of("childIds", "previousId", "nextId")
        .flatMap(name -> content.takeAll(name).stream())
        .forEach(heading::absorb);
    items.pull(content, "contentItemId", "narrative");
    content.takeIf("narrative", text -> Xhtml.isBlank(text.value())).forEach(heading::absorb);
    parent.add("sections", content.set("heading", heading));
    children
        .getOrDefault(content, List.of())
        .forEach(child -> place(child, content, section == null ? within : section, depth + 1));
  }

  private static boolean isNumbered(UsdmNode content) {
    return !content.get("displaySectionNumber").equals("false");
  }

  static void unfold(UsdmNode study) {
    SharedTextItems items = new SharedTextItems(study.one("versions"), "narrativeContentItems");
    Map<String, UsdmNode> documents = new LinkedHashMap<>();
    int[] count = {0};
    for (UsdmNode narrative : study.takeAll("narratives")) {
      // UDP may spread one document over many Compositions.
      UsdmNode own = narrative.take("document");
      boolean foreign = own.isEmpty();
      UsdmNode document =
          documents.computeIfAbsent(
              own.id() + " " + own.get("name") + " " + own.get("templateName"),
              key ->
                  !foreign
                      ? own
                      : new UsdmNode("StudyDefinitionDocument")
                          .set("id", UsdmNode.of("StudyDefinitionDocument_M11"))
                          .set("name", narrative.one("title"))
                          .set("templateName", UsdmNode.of("M11"))
                          .set("type", UsdmNode.cdisc("C70817", "Protocol")));
      UsdmNode holder = foreign && document.has("versions") ? document.one("versions") : narrative;
      if (holder.equals(narrative)) {
        document.add("versions", narrative.set("status", narrative.first("status", "state")));
        if (foreign && narrative.has("date")) {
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

  private static void flatten(
      UsdmNode section, UsdmNode narrative, SharedTextItems items, int[] count) {
    String heading = section.take("heading").value();
    if (!section.has("id")) {
      Matcher numbered = NUMBERED.matcher(heading);
      section
          .set("id", UsdmNode.of("NarrativeContent_section_" + ++count[0]))
          .set("sectionNumber", UsdmNode.of(numbered.matches() ? numbered.group(1) : ""))
          .set("displaySectionNumber", UsdmNode.of(String.valueOf(section.has("sectionNumber"))))
          .set("displaySectionTitle", UsdmNode.of("true"));
    }
    String number = isNumbered(section) ? section.get("sectionNumber") : "";
    section.set(
        "sectionTitle",
        UsdmNode.of(heading.substring(heading.startsWith(number) ? number.length() : 0).strip()));
    items.push(section, "contentItemId", "narrative", "NarrativeContentItem");
    narrative.add("contents", section);
    for (UsdmNode child : section.takeAll("sections")) {
      flatten(child, narrative, items, count);
      section.add("childIds", child.one("id"));
    }
  }
}
