package org.dm1bridge.core.internal.report;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Writer;
import java.util.function.BiConsumer;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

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
    ArrayNode findings = root.putArray("findings");
    for (Totals.Group group : totals.findings()) {
      Finding first = group.first();
      ObjectNode finding =
          findings
              .addObject()
              .put("severity", first.severity().code())
              .put("code", first.code())
              .put(
                  "message",
                  first.value() == null
                      ? first.message()
                      : "\"" + first.value() + "\": " + first.message());
      putPlace(finding, first);
      ArrayNode places = finding.put("count", group.count()).putArray("places");
      group.places().forEach(place -> putPlace(places.addObject(), place));
    }
    ArrayNode inputs = root.putArray("inputs");
    details
        .inputs()
        .forEach((file, kind) -> inputs.addObject().put("file", file).put("kind", kind));
    totals.outputs().forEach(root.putObject("outputs")::put);
    details.leftOut().forEach(root.putObject("attrition")::put);
    details.identifiers().forEach(root.putObject("identifiers")::put);
    ArrayNode freeText = root.putArray("freeText");
    totals
        .freeText()
        .forEach(
            (text, count) ->
                freeText
                    .addObject()
                    .put("from", text.from())
                    .put("field", text.field())
                    .put("term", text.term())
                    .put("values", count));
    ArrayNode flows = root.putArray("flows");
    details
        .flows()
        .forEach(
            (flow, count) ->
                flows
                    .addObject()
                    .put("from", flow.from())
                    .put("field", flow.field())
                    .put("fate", flow.fate().code())
                    .put("reason", flow.reason())
                    .put("to", flow.to())
                    .put("values", count));
    new ObjectMapper()
        .writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
        .writeValue(out, root);
  }

  private static void putPlace(ObjectNode node, Finding finding) {
    BiConsumer<String, @Nullable String> put =
        (name, text) -> {
          if (text != null) {
            node.put(name, text);
          }
        };
    put.accept("file", finding.file());
    if (finding.line() > 0) {
      node.put("line", finding.line());
    }
    put.accept("subject", finding.subject());
    put.accept("field", finding.field());
    put.accept("value", finding.value());
  }
}
