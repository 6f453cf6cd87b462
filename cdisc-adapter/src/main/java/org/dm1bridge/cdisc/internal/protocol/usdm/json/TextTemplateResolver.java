package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.InputLimits;

/** Puts in each text what its {@code usdm:ref} and {@code usdm:tag} elements stand for. */
public final class TextTemplateResolver {
  private static final Pattern INSERT =
      Pattern.compile(
          "<usdm:(ref|tag)\\b([^<>]*+)>(?:\\s*+</usdm:\\1>)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\b(\\w++)\\s*+=\\s*+[\"']([^\"']*+)[\"']");
  private static final int DEEPEST = 30;
  private static final int MOST_INSERTED = 20_000_000;
  private final ProtocolJson json;
  private final HubRecord record;
  private final Map<String, UsdmNode> index;
  private final List<UsdmNode> dictionaries;
  private final Set<UsdmNode> open = new HashSet<>();
  private long inserted;

  private TextTemplateResolver(UsdmNode study, ProtocolJson json, HubRecord record) {
    this.json = json;
    this.record = record;
    index = study.index();
    dictionaries = study.one("versions").all("dictionaries");
  }

  public static void resolve(UsdmNode study, ProtocolJson json, HubRecord record) {
    TextTemplateResolver templates = new TextTemplateResolver(study, json, record);
    study.walk(
        owner -> {
          for (String name : List.copyOf(owner.names())) {
            owner.takeIf(
                name,
                text -> {
                  if (Xhtml.isActive(text.value()) && Xhtml.isMarkup(text.value())) {
                    record.report(json.at(text.path, Xhtml.ACTIVE));
                  }
                  templates.resolve(owner, text);
                  if (text.isEmpty()) {
                    text.sources.forEach(
                        source -> source.stop(Fate.UNMAPPED, "what it refers to is empty"));
                  }
                  return text.isEmpty();
                });
          }
        });
  }

  private void resolve(UsdmNode owner, UsdmNode text) {
    if (text.value().indexOf('<') < 0) {
      return;
    }
    open.add(text);
    text.rewrite(
        INSERT
            .matcher(text.value())
            .replaceAll(
                found -> {
                  Map<String, String> attributes = new HashMap<>();
                  ATTRIBUTE
                      .matcher(found.group(2))
                      .results()
                      .forEach(pair -> attributes.put(pair.group(1), pair.group(2)));
                  String content =
                      found.group(1).equalsIgnoreCase("tag")
                          ? tag(owner, text, attributes.getOrDefault("name", ""))
                          : reference(
                              text,
                              attributes.getOrDefault("id", ""),
                              attributes.getOrDefault("attribute", ""));
                  inserted += content.length();
                  if (inserted > MOST_INSERTED) {
                    throw json.file()
                        .unreadable(
                            "the references at "
                                + text.path
                                + " insert more than "
                                + InputLimits.spelt(MOST_INSERTED)
                                + " characters.");
                  }
                  return Matcher.quoteReplacement(content);
                })
            .strip());
    open.remove(text);
  }

  private String tag(UsdmNode owner, UsdmNode text, String name) {
    UsdmNode own = index.get(owner.get("dictionaryId"));
    UsdmNode map =
        (own != null ? List.of(own) : dictionaries)
            .stream()
                .flatMap(dictionary -> dictionary.all("parameterMaps").stream())
                .filter(one -> one.get("tag").equals(name))
                .findFirst()
                .orElse(UsdmNode.none());
    String content = show(map, map.one("reference"), text);
    return content.isEmpty()
        ? gap(
            text,
            name,
            "The text uses a tag for which its dictionary gives no value. The tag's name stands in brackets instead.")
        : content;
  }

  private String reference(UsdmNode text, String id, String attribute) {
    UsdmNode target = index.get(id);
    if (target == null) {
      return gap(
          text,
          id,
          "The text refers to an id that no object has. The id stands in brackets instead.");
    }
    return target.all(attribute).stream()
        .map(value -> show(target, value, text))
        .collect(Collectors.joining(", "));
  }

  private String show(UsdmNode owner, UsdmNode value, UsdmNode within) {
    if (open.contains(value) || open.size() > DEEPEST) {
      return gap(
          within,
          owner.id(),
          "The text refers back to itself, or through too many others. The id stands in brackets instead.");
    }
    resolve(owner, value);
    if (value.type().equals("Range")) {
      return show(value, value.one("minValue"), within)
          + " to "
          + show(value, value.one("maxValue"), within);
    }
    if (value.type().equals("Quantity")) {
      return Xhtml.escape((value.one("value").number() + " " + value.one("unit").text()).strip());
    }
    if (owner.type().equals("Quantity") && value.equals(owner.one("value"))) {
      return value.number();
    }
    return Xhtml.isMarkup(value.value()) ? value.value() : Xhtml.escape(value.text());
  }

  private String gap(UsdmNode text, String name, String message) {
    record.report(json.at(text.path, Finding.warning("unresolved-text", message).quoting(name)));
    return "[" + Xhtml.escape(name) + "]";
  }
}
