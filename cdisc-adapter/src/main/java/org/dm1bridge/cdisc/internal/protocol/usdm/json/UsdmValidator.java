package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Checks a parsed tree's ids, references and codes, and removes what is invalid. */
public final class UsdmValidator {
  private final ProtocolJson json;
  private final UsdmModel model;

  private final Map<String, List<TableRow>> terms = new HashMap<>();

  public UsdmValidator(ProtocolJson json, UsdmModel model, MappingFiles files) {
    this.json = json;
    this.model = model;

    for (TableRow row : files.rows("protocol/usdm-terms.csv")) {
      for (String type : model.matching(row.get("class"))) {
        String field = type + "." + row.get("attribute");
        terms.computeIfAbsent(field, key -> new ArrayList<>()).add(row);
      }
    }
  }

  public void check(UsdmNode study) {
    Map<String, UsdmNode> index = study.indexById();
    study.walk(node -> check(node, index));
  }

  private void check(UsdmNode node, Map<String, UsdmNode> index) {
    if (node.has("id") && !node.type().endsWith("Code") && !node.equals(index.get(node.id()))) {
      String message =
          "Another object has this id, and references lead to that one. Give each object an id of its own.";
      json.report(node.path(), Finding.error("duplicate-id", message).quoting(node.id()));
      node.set("id", node.id() + "_at_" + ResourceIds.of(node.path()));
    }
    for (UsdmModel.Attribute attribute : model.of(node.type()).values()) {
      String field = node.type() + "." + attribute.name();
      if (!attribute.refersTo().isEmpty()) {
        node.takeIf(attribute.name(), id -> rejectIfDangling(id, attribute, index));
      }
      if (terms.containsKey(field)) {
        node.takeIf(attribute.name(), code -> rejectIfForbidden(code, field));
      }
    }
  }

  private boolean rejectIfDangling(
      UsdmNode id, UsdmModel.Attribute attribute, Map<String, UsdmNode> index) {
    UsdmNode target = index.get(id.value());
    boolean any = attribute.refersTo().contains("any");
    if (target != null && (any || attribute.refersTo().contains(target.type()))) {
      return false;
    }
    String kind = any ? "object" : String.join(" or ", attribute.refersTo());
    String message =
        "No " + kind + " of the protocol has this id. Correct the id, or add the object.";
    reject(id, "no object has this id", Finding.error("dangling-id", message).quoting(id.value()));
    return true;
  }

  private boolean rejectIfForbidden(UsdmNode value, String field) {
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
        String message =
            "The code is not in USDM's codelist, but its decode is, so the decode's code was used.";
        json.report(
            value.path(), Finding.warning("placeholder-code", message).in(field).quoting(quoted));
        code.set("code", row.get("code")).set("codeSystem", UsdmCodes.CDISC);
        return false;
      }
    }
    if (list.get(list.size() - 1).get("strength").equals("required")) {
      List<String> codes =
          list.stream().map(row -> row.get("code") + " " + row.get("decode")).toList();
      String message = "USDM allows only the codes of its codelist here. Use one of: ";
      Finding finding =
          Finding.error("code-outside-required-set", message + String.join(", ", codes) + ".");
      reject(value, "it is outside a required codelist", finding.quoting(quoted));
      return true;
    }
    String message =
        "The code is not in USDM's extensible codelist. It was kept; use a listed code if one fits.";
    Finding finding = Finding.warning("code-outside-extensible-set", message);
    json.report(value.path(), finding.in(field).quoting(quoted));
    return false;
  }

  private void reject(UsdmNode value, String why, Finding finding) {
    value.sources().forEach(source -> source.stop(Fate.REJECTED, why));
    json.report(value.path(), finding);
  }
}
