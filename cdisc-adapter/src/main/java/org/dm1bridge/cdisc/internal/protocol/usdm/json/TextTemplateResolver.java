package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputLimits;

/** Replaces the {@code usdm:ref} and {@code usdm:tag} elements in texts with their values. */
public final class TextTemplateResolver {
  private static final Pattern TEMPLATE =
      Pattern.compile(
          "<usdm:(ref|tag)\\b([^<>]*+)>(?:\\s*+</usdm:\\1>)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\b(\\w++)\\s*+=\\s*+[\"']([^\"']*+)[\"']");
  private static final int DEEPEST = 30;
  private static final int MOST_INSERTED = 20_000_000;
  private final ProtocolJson json;

  private final Map<String, UsdmNode> index;
  private final List<UsdmNode> dictionaries;
  private final Set<UsdmNode> resolving = new HashSet<>();
  private long inserted;

  private TextTemplateResolver(UsdmNode study, ProtocolJson json) {
    this.json = json;

    index = study.indexById();
    dictionaries = study.one("versions").all("dictionaries");
  }

  public static void resolve(UsdmNode study, ProtocolJson json) {
    study.walk(new TextTemplateResolver(study, json)::resolveAttributes);
  }

  private void resolveAttributes(UsdmNode owner) {
    for (String name : List.copyOf(owner.attributeNames())) {
      for (UsdmNode text : owner.all(name)) {
        if (Xhtml.isActive(text.value()) && Xhtml.isMarkup(text.value())) {
          json.report(text.path(), Xhtml.ACTIVE);
        }
        resolve(owner, text);
      }
      for (UsdmNode empty : owner.takeIf(name, UsdmNode::isEmpty)) {
        empty.sources().forEach(source -> source.stop(Fate.UNMAPPED, "what it refers to is empty"));
      }
    }
  }

  private void resolve(UsdmNode owner, UsdmNode text) {
    if (text.value().indexOf('<') < 0) {
      return;
    }
    resolving.add(text);
    Matcher templates = TEMPLATE.matcher(text.value());
    text.setValue(templates.replaceAll(found -> replacement(found, owner, text)).strip());
    resolving.remove(text);
  }

  private String replacement(MatchResult template, UsdmNode owner, UsdmNode text) {
    Map<String, String> given = new HashMap<>();
    ATTRIBUTE
        .matcher(template.group(2))
        .results()
        .forEach(pair -> given.put(pair.group(1), pair.group(2)));
    String content =
        template.group(1).equalsIgnoreCase("tag")
            ? tag(owner, text, given.getOrDefault("name", ""))
            : reference(text, given.getOrDefault("id", ""), given.getOrDefault("attribute", ""));
    inserted += content.length();
    if (inserted > MOST_INSERTED) {
      String excess = " insert more than " + InputLimits.spelt(MOST_INSERTED) + " characters.";
      throw json.file().tooLarge("the references at " + text.path() + excess);
    }
    return Matcher.quoteReplacement(content);
  }

  private String tag(UsdmNode owner, UsdmNode text, String name) {
    UsdmNode dictionary = index.get(owner.get("dictionaryId"));
    UsdmNode map =
        (dictionary != null ? List.of(dictionary) : dictionaries)
            .stream()
                .flatMap(each -> each.stream("parameterMaps"))
                .filter(entry -> entry.get("tag").equals(name))
                .findFirst()
                .orElse(UsdmNode.none());
    String content = render(map, map.one("reference"), text);
    String fault = "The text uses a tag for which its dictionary gives no value. The tag's name";
    return content.isEmpty() ? unresolved(text, name, fault) : content;
  }

  private String reference(UsdmNode text, String id, String attribute) {
    UsdmNode target = index.get(id);
    if (target == null) {
      return unresolved(text, id, "The text refers to an id that no object has. The id");
    }
    return target.stream(attribute)
        .map(value -> render(target, value, text))
        .collect(Collectors.joining(", "));
  }

  private String render(UsdmNode owner, UsdmNode value, UsdmNode within) {
    if (resolving.contains(value) || resolving.size() > DEEPEST) {
      String fault = "The text refers back to itself, or through too many others. The id";
      return unresolved(within, owner.id(), fault);
    }
    resolve(owner, value);
    if (value.type().equals("Range")) {
      return render(value, value.one("minValue"), within)
          + " to "
          + render(value, value.one("maxValue"), within);
    }
    if (value.type().equals("Quantity")) {
      return Xhtml.escape((value.one("value").number() + " " + value.one("unit").text()).strip());
    }
    if (owner.type().equals("Quantity") && value.equals(owner.one("value"))) {
      return value.number();
    }
    return Xhtml.isMarkup(value.value()) ? value.value() : Xhtml.escape(value.text());
  }

  private String unresolved(UsdmNode text, String name, String fault) {
    String message = fault + " stands in brackets instead.";
    json.report(text.path(), Finding.warning("unresolved-text", message).quoting(name));
    return "[" + Xhtml.escape(name) + "]";
  }
}
