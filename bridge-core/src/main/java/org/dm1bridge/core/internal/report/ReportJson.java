package org.dm1bridge.core.internal.report;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingLabels;
import org.dm1bridge.core.spi.finding.Remedies;
import org.dm1bridge.core.spi.finding.Remedy;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.hub.FreeTextField;

/** Writes report.json. */
public final class ReportJson {
  private ReportJson() {}

  public static void write(Totals totals, Tally.Details details, Writer out) throws IOException {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    Totals.Subjects subjects = totals.subjects();
    root.putObject("subjects")
        .put("read", subjects.read())
        .put("written", subjects.written())
        .put("withheld", subjects.withheld())
        .put("rejected", subjects.rejected());
    ObjectNode values = root.putObject("values").put("read", totals.valuesRead());
    totals.values().forEach((fate, count) -> values.put(fate.code(), count));
    Unmapped unmapped = totals.unmapped();
    root.putObject("unmapped")
        .put("clinical", unmapped.clinical())
        .put("statuses", unmapped.statuses())
        .put("other", unmapped.other());
    ArrayNode elements = root.putArray("unmappedElements");
    details
        .elements()
        .forEach(
            (element, count) ->
                elements
                    .addObject()
                    .put("element", element.path())
                    .put("clinical", element.clinical())
                    .put("values", count));
    SourceLabels labels = details.labels();
    ArrayNode findings = root.putArray("findings");
    for (Totals.Group group : totals.findings()) {
      Finding first = group.first();
      String quoted = first.value() == null ? "" : "\"" + first.value() + "\": ";
      ObjectNode finding = findings.addObject().put("severity", first.severity().code());
      finding.put("code", first.code()).put("message", quoted + first.message());
      putPlace(finding, first);
      ArrayNode places = finding.put("count", group.count()).putArray("places");
      group
          .places()
          .forEach(place -> putLabels(putPlace(places.addObject(), place), place, labels));
      putLabels(finding, first, labels);
      Remedy remedy = Remedies.of(first);
      putKnown(finding, "setting", remedy.setting());
    }
    ArrayNode inputs = root.putArray("inputs");
    details
        .inputs()
        .forEach((file, kind) -> inputs.addObject().put("file", file).put("kind", kind));
    totals.outputs().forEach(root.putObject("outputs")::put);
    details.leftOut().forEach(root.putObject("attrition")::put);
    details.identifiers().forEach(root.putObject("identifiers")::put);
    ArrayNode freeText = root.putArray("freeText");
    totals.freeText().forEach((text, count) -> put(freeText.addObject(), text, count));
    ArrayNode flows = root.putArray("flows");
    details.flows().forEach((flow, count) -> put(flows.addObject(), flow, count));
    details.consentFields().forEach(root.putObject("consentFields")::put);
    putLabels(root.putObject("labels"), totals, details);
    new ObjectMapper()
        .writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
        .writeValue(out, root);
  }

  private static void put(ObjectNode node, FreeTextField text, long count) {
    node.put("from", text.from()).put("field", text.field());
    node.put("term", text.term()).put("values", count);
  }

  private static void put(ObjectNode node, Account.Flow flow, long count) {
    node.put("from", flow.from()).put("field", flow.field()).put("fate", flow.fate().code());
    node.put("reason", flow.reason()).put("to", flow.to()).put("values", count);
  }

  /** Adds the parts of a finding's place that are known. */
  private static ObjectNode putPlace(ObjectNode node, Finding finding) {
    node.put("file", finding.file()).put("line", finding.line() > 0 ? finding.line() : null);
    node.put("subject", finding.subject()).put("field", finding.field());
    node.put("value", finding.value()).removeNulls();
    return node;
  }

  private static void putLabels(ObjectNode node, Finding finding, SourceLabels labels) {
    List<String> cells = FindingLabels.of(finding, labels).cells();
    for (int i = 0; i < cells.size(); i++) {
      putKnown(node, FindingLabels.HEADERS.get(i), cells.get(i));
    }
  }

  /** Adds the words for the forms and fields that the report's lists name. */
  private static void putLabels(ObjectNode node, Totals totals, Tally.Details details) {
    Set<String> names = new TreeSet<>(details.identifiers().keySet());
    names.addAll(details.consentFields().keySet());
    totals.freeText().keySet().forEach(text -> names.add(text.field()));
    details.flows().keySet().forEach(flow -> names.add(flow.field()));
    SourceLabels labels = details.labels();
    for (String name : names) {
      SourceLabels.Column column = labels.column(name);
      if (column != null) {
        node.putObject(name).put("form", labels.form(column.form())).put("label", column.label());
      }
    }
  }

  private static void putKnown(ObjectNode node, String key, String text) {
    if (!text.isEmpty()) {
      node.put(key, text);
    }
  }
}
