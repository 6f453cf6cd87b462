package org.dm1bridge.redcap.conversion;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.testing.Output;

/** A project that a test makes up, in a folder of its own. */
final class SmallProject {
  private final Path root;
  private final Path in;
  private final StringBuilder dictionary =
      new StringBuilder(
          "field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number,field_annotation\nid,exam,text,Study ID,,,\n");

  SmallProject(Path root) throws IOException {
    this.root = Files.createTempDirectory(root, "project");
    in = Files.createDirectory(this.root.resolve("in"));
    with("dictionary.csv", dictionary.toString());
  }

  /**
   * Adds a field: its name, form, type, label, and then choices, validation and annotation if any.
   */
  SmallProject field(String... parts) throws IOException {
    dictionary
        .append(
            CSVFormat.RFC4180.format(
                (Object[])
                    Stream.concat(Arrays.stream(parts), Stream.generate(() -> ""))
                        .limit(7)
                        .toArray(String[]::new)))
        .append('\n');
    return with("dictionary.csv", dictionary.toString());
  }

  SmallProject with(String name, String text) throws IOException {
    Files.writeString(in.resolve(name), text);
    return this;
  }

  SmallProject data(String text) throws IOException {
    return with("data.csv", text);
  }

  Path in() {
    return in;
  }

  /** Converts to FHIR, and says whether something was rejected. */
  boolean hasErrors() {
    return Bridge.convert(Conversions.of("fhir", root.resolve("fhir"), in)).hasErrors();
  }

  /** The message with which the project is refused. */
  String refusal() {
    return Conversions.refusal(in, "fhir", root.resolve("fhir"));
  }

  /** The output of the last conversion to FHIR. */
  Output output() {
    return new Output(root.resolve("fhir"));
  }

  Output fhir() {
    return Conversions.convert(in, "fhir", root.resolve("fhir"));
  }

  /** The rows that come back from the last FHIR. */
  List<Map<String, String>> back() {
    return Conversions.convert(root.resolve("fhir"), "redcap", root.resolve("back"))
        .rows("records.csv");
  }

  /** A field's answers in the last FHIR, subject after subject. */
  List<JsonNode> answers(String field) {
    return output().resources("QuestionnaireResponse").stream()
        .flatMap(response -> response.path("item").valueStream())
        .filter(item -> item.path("linkId").asText().equals(field))
        .flatMap(item -> item.path("answer").valueStream())
        .toList();
  }

  /** One column, after the way to FHIR and back. */
  List<String> column(String name) {
    return column(name, UnaryOperator.identity());
  }

  List<String> column(String name, UnaryOperator<Conversion> options) {
    Conversions.convert(in, "fhir", root.resolve("fhir"), options);
    return back().stream().map(row -> row.get(name)).toList();
  }
}
