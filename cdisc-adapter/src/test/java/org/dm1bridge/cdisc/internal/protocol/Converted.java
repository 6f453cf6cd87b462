package org.dm1bridge.cdisc.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.testing.Needs;

/** The result of converting a protocol, read without the product's own readers. */
record Converted(Path folder, Totals report) {
  static final ObjectMapper JSON =
      new ObjectMapper().enable(com.fasterxml.jackson.core.JsonParser.Feature.ALLOW_COMMENTS);

  static Converted of(Path input, String target, Path scratch) throws IOException {
    return of(Options.of(input), target, scratch);
  }

  static Converted of(Options conversion, String target, Path scratch) throws IOException {
    Path out = Files.createTempDirectory(scratch, target);
    return new Converted(
        out,
        Pipeline.convert(
            conversion
                .to(target)
                .format(target.equals("sdtm") ? "csv" : null)
                .out(out)
                .environment(
                    Map.of(
                        "SOURCE_DATE_EPOCH",
                        "1700000000",
                        "BRIDGE_PSEUDONYM_KEY",
                        "a key that is used by these tests only"))));
  }

  /** Writes a changed copy of a JSON file. */
  static Path edited(Path source, Path scratch, Consumer<ObjectNode> edit) throws IOException {
    ObjectNode json = (ObjectNode) JSON.readTree(source.toFile());
    edit.accept(json);
    return Files.writeString(
        Files.createTempDirectory(scratch, "in").resolve("protocol.json"), json.toPrettyString());
  }

  Converted to(String target) throws IOException {
    return of(folder, target, folder.getParent());
  }

  String text(String file) throws IOException {
    return Files.readString(folder.resolve(file));
  }

  JsonNode protocol() throws IOException {
    return JSON.readTree(text("protocol.json"));
  }

  List<Finding> findings(String code) {
    return report.findings().stream()
        .flatMap(group -> group.places().stream())
        .filter(one -> one.code().equals(code))
        .toList();
  }

  List<Map<String, String>> rows(String dataset) throws IOException {
    try (CSVParser parser =
        CSVParser.parse(
            text(dataset + ".csv").replace("\uFEFF", ""),
            CSVFormat.RFC4180.builder().setHeader().setTrim(true).get())) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }

  List<String> column(String dataset, String variable) throws IOException {
    return rows(dataset).stream().map(row -> row.getOrDefault(variable, "")).toList();
  }

  /** The values of each TS parameter. */
  Map<String, List<String>> summary() throws IOException {
    return rows("ts").stream()
        .collect(
            Collectors.groupingBy(
                row -> row.get("TSPARMCD"),
                TreeMap::new,
                Collectors.mapping(row -> row.get("TSVAL"), Collectors.toList())));
  }

  /** The text of each dataset. */
  Map<String, String> datasets() throws IOException {
    Map<String, String> datasets = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(one -> one.toString().endsWith(".csv")).toList()) {
        datasets.put(file.getFileName().toString(), Files.readString(file, UTF_8));
      }
    }
    return datasets;
  }

  /** What CDISC's own schema finds wrong with a USDM document. */
  static List<String> schemaErrors(JsonNode usdm) throws IOException {
    ObjectNode schema = JSON.createObjectNode().put("$ref", "#/components/schemas/Wrapper-Input");
    schema.set(
        "components",
        JSON.readTree(Needs.shared("data/protocol/usdm/USDM_API.json").toFile()).get("components"));
    JsonSchema judge =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012).getSchema(schema);
    return judge.validate(usdm).stream().map(Object::toString).toList();
  }
}
