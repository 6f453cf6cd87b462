package org.dm1bridge.cdisc.internal.protocol.usdm;

import static org.dm1bridge.core.spi.table.TableMistakes.inCell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.Overlay;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.Literal;
import org.dm1bridge.core.tabular.path.PathParser;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.jspecify.annotations.Nullable;

/**
 * The rows of usdm.csv, compiled. Each class lives in one type of element, at which the paths of
 * its rows start.
 */
public final class UsdmRules {
  public static final String FILE = "protocol/usdm.csv";

  /** The extension that holds what no row places. Its parts are named after USDM's attributes. */
  static final String REST = Fhir.extension("usdm");

  /**
   * One row.
   *
   * @param attribute null in a row that writes a constant
   * @param each the URL of an extension that is made for each value and at which the path starts,
   *     or ""
   * @param resource the type of the resource that the element refers to, or ""
   */
  record Rule(
      UsdmModel.@Nullable Attribute attribute,
      String each,
      ElementPath path,
      String resource,
      String convert,
      String codes,
      @Nullable Literal constant,
      boolean writes) {
    /** Whether the row's values are objects, with rows of their own. */
    boolean nests() {
      return attribute != null && attribute.isObject() && convert.isEmpty();
    }

    /** Whether the object shares the element of its owner. */
    boolean shares() {
      return each.isEmpty() && path.toString().equals("$this");
    }

    /** Whether a row that is for one CDISC codelist takes this code. */
    boolean admits(UsdmNode code) {
      return !convert.equals("member")
          || Codelists.get(codes).termWithCode(code.standard().get("code")) != null;
    }

    /** The list that translates its codes, or "". */
    String list() {
      return convert.isEmpty() ? codes : "";
    }

    /** The row's place, as the ledger names it. */
    String place() {
      return each.isEmpty() ? path.toString() : "extension('" + ProtocolUrls.name(each) + "')";
    }
  }

  private final Map<String, List<TableRow>> rows = new HashMap<>();
  private final Map<String, List<Rule>> compiled = new HashMap<>();
  private final UsdmModel model;
  private final UsdmCodes codes;
  private final Terminology terminology;

  UsdmRules(UsdmModel model, UsdmCodes codes, Terminology terminology) {
    this.model = model;
    this.codes = codes;
    this.terminology = terminology;
    for (TableRow row : Overlay.of(terminology.files(), FILE).rows(UsdmRules::key)) {
      List<String> classes = model.matching(row.get("class"));
      if (classes.isEmpty()) {
        String hint = Names.didYouMean(row.get("class"), model.names());
        throw row.mistake("class", "USDM has no class \"" + row.get("class") + "\"." + hint);
      }
      classes.forEach(name -> rows.computeIfAbsent(name, key -> new ArrayList<>()).add(row));
    }
    compile("Study", ElementType.ofResource("ResearchStudy"));
  }

  private static String key(TableRow row) {
    return row.get("class")
        + "."
        + (row.get("attribute").isEmpty() ? row.get("path") : row.get("attribute"));
  }

  List<Rule> of(String type) {
    return compiled.getOrDefault(type, List.of());
  }

  /**
   * Whether an element is one of the product's extensions, or a part of one, which can hold any
   * attribute as a part.
   */
  static boolean isOpen(Base element) {
    return element instanceof Extension extension && extension.getUrl().startsWith(Fhir.BASE);
  }

  private void compile(String type, ElementType host) {
    List<Rule> rules = new ArrayList<>();
    if (compiled.putIfAbsent(type, rules) != null) {
      return;
    }
    for (TableRow row : rows.getOrDefault(type, List.of())) {
      if (row.get("path").isEmpty()) {
        continue;
      }
      Rule rule = rule(type, row, host);
      rules.add(rule);
      if (rule.nests()) {
        ElementType inner =
            rule.resource().isEmpty()
                ? rule.path().type()
                : inCell(row, "resource", () -> ElementType.ofResource(rule.resource()));
        Objects.requireNonNull(rule.attribute()).types().forEach(nested -> compile(nested, inner));
      }
    }
  }

  private Rule rule(String type, TableRow row, ElementType host) {
    UsdmModel.Attribute attribute = model.attribute(type, row.get("attribute"));
    if (attribute == null && row.get("value").isEmpty()) {
      String name = row.get("attribute");
      String hint = Names.didYouMean(name, model.of(type).keySet());
      throw row.mistake("attribute", type + " has no attribute \"" + name + "\"." + hint);
    }
    String each = ProtocolUrls.expand(row.get("each"));
    String url =
        each.isEmpty() || each.contains(":") || host.is(Extension.class)
            ? each
            : Fhir.extension(each);
    ElementType start =
        url.isEmpty() ? host : path(row, "each", "extension('" + url + "')", host).type();
    ElementPath path = path(row, "path", ProtocolUrls.expand(row.get("path")), start);
    boolean writes = choice(row, "direction", List.of("from-fhir")).isEmpty();
    if (writes && !path.isWritable()) {
      throw row.mistake(
          "path", "this path can only be read. Give the row the direction from-fhir.");
    }
    String convert = choice(row, "convert", List.of("member", "quantity"));
    if (convert.equals("member") && row.get("codes").isEmpty()) {
      throw row.mistake("codes", "name the CDISC codelist.");
    }
    String list =
        choice(row, "codes", convert.equals("member") ? Codelists.ids() : codes.listNames());
    Literal constant =
        attribute != null
            ? null
            : inCell(
                row,
                "value",
                () -> Literal.of(row.get("value"), path.type(), terminology.systems()));
    return new Rule(attribute, url, path, row.get("resource"), convert, list, constant, writes);
  }

  private ElementPath path(TableRow row, String header, String text, ElementType start) {
    return inCell(row, header, () -> PathParser.path(text, start, null, terminology));
  }

  private static String choice(TableRow row, String header, Collection<String> known) {
    if (!row.get(header).isEmpty()) {
      TableMistakes.requireKnown(row, header, "known here", known);
    }
    return row.get(header);
  }
}
