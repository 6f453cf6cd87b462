package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * Checks a tree that was read from a file: that its ids lead somewhere, and that its codes are
 * USDM's. What is invalid is taken out.
 */
public final class UsdmValidator {
  private final ProtocolJson json;
  private final UsdmModel model;
  private final HubRecord record;
  private final Map<String, List<TableRow>> terms = new HashMap<>();

  public UsdmValidator(ProtocolJson json, UsdmModel model, MappingFiles files, HubRecord record) {
    this.json = json;
    this.model = model;
    this.record = record;
    for (TableRow row : files.rows("protocol/usdm-terms.csv")) {
      model
          .matching(row.get("class"))
          .forEach(
              type ->
                  terms
                      .computeIfAbsent(type + "." + row.get("attribute"), key -> new ArrayList<>())
                      .add(row));
    }
  }

  public void check(UsdmNode study) {
    Map<String, UsdmNode> index = study.index();
    study.walk(
        node -> {
          if (node.has("id")
              && !node.type().endsWith("Code")
              && !node.equals(index.get(node.id()))) {
            record.report(
                json.at(
                    node.path,
                    Finding.error(
                            "duplicate-id",
                            "Another object has this id, and references lead to that one. Give each object an id of its own.")
                        .quoting(node.id())));
            node.set("id", UsdmNode.of(node.id() + "_at_" + ResourceIds.of(node.path)));
          }
          for (UsdmModel.Attribute attribute : model.of(node.type()).values()) {
            String field = node.type() + "." + attribute.name();
            if (!attribute.refersTo().isEmpty()) {
              node.takeIf(attribute.name(), id -> dangles(id, attribute, index));
            }
            if (terms.containsKey(field)) {
              node.takeIf(attribute.name(), code -> isForbidden(code, field));
            }
          }
        });
  }

  private boolean dangles(UsdmNode id, UsdmModel.Attribute attribute, Map<String, UsdmNode> index) {
    UsdmNode target = index.get(id.value());
    boolean any = attribute.refersTo().contains("any");
    if (target != null && (any || attribute.refersTo().contains(target.type()))) {
      return false;
    }
    reject(
        id,
        "no object has this id",
        Finding.error(
                "dangling-id",
                "No "
                    + (any ? "object" : String.join(" or ", attribute.refersTo()))
                    + " of the protocol has this id. Correct the id, or add the object.")
            .quoting(id.value()));
    return true;
  }

  private boolean isForbidden(UsdmNode value, String field) {
    UsdmNode code = value.standard();
    List<TableRow> list = terms.getOrDefault(field, List.of());
    if (list.stream().anyMatch(row -> row.get("code").equals(code.get("code")))) {
      return false;
    }
    String quoted = (code.get("code") + " " + code.get("decode")).strip();
    for (TableRow row : list) {
      if (code.has("decode")
          && Stream.of((row.get("decode") + ";" + row.get("synonyms")).split(";", -1))
              .anyMatch(name -> name.strip().equalsIgnoreCase(code.get("decode")))) {
        record.report(
            json.at(
                    value.path,
                    Finding.warning(
                        "placeholder-code",
                        "The code is not in USDM's codelist, but its decode is, so the decode's code was used."))
                .in(field)
                .quoting(quoted));
        code.set("code", UsdmNode.of(row.get("code")))
            .set("codeSystem", UsdmNode.of(UsdmCodes.CDISC));
        return false;
      }
    }
    if (list.get(list.size() - 1).get("strength").equals("required")) {
      reject(
          value,
          "it is outside a required codelist",
          Finding.error(
                  "code-outside-required-set",
                  "USDM allows only the codes of its codelist here. Use one of: "
                      + list.stream()
                          .map(row -> row.get("code") + " " + row.get("decode"))
                          .collect(Collectors.joining(", "))
                      + ".")
              .quoting(quoted));
      return true;
    }
    record.report(
        json.at(
                value.path,
                Finding.warning(
                    "code-outside-extensible-set",
                    "The code is not in USDM's extensible codelist. It was kept; use a listed code if one fits."))
            .in(field)
            .quoting(quoted));
    return false;
  }

  private void reject(UsdmNode value, String why, Finding finding) {
    value.sources.forEach(source -> source.stop(Fate.REJECTED, why));
    record.report(json.at(value.path, finding));
  }
}
