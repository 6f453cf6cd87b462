package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;

/** A small FHIR input in a folder, written with ' for ", and what came of converting it. */
final class FhirInputFolder {
  static final String PATIENT =
      "{'resourceType':'Patient','id':'p1','identifier':[{'system':'urn:mrn','value':'MRN 7788990'}],'name':[{'family':'Quixley','given':['Zebulon']}],'gender':'male','birthDate':'1970-03-09'}";
  static final String OF_PATIENT = "'subject':{'reference':'Patient/p1'}";

  private final Path work;
  private final Path input;

  FhirInputFolder(Path work) throws IOException {
    this.work = work;
    input = Files.createDirectories(work.resolve("in"));
  }

  /** A glucose result with this id and these further elements. */
  static String glucose(String id, String elements) {
    return "{'resourceType':'Observation','id':'"
        + id
        + "','code':{'coding':[{'system':'http://loinc.org','code':'2339-0','display':'Glucose'}]},"
        + elements
        + "}";
  }

  static String bundle(String type, String... entries) {
    return "{'resourceType':'Bundle','type':'"
        + type
        + "','entry':[\n"
        + String.join(",\n", entries)
        + "]}";
  }

  static String entry(String fullUrl, String resource) {
    return "{'fullUrl':'" + fullUrl + "','resource':" + resource + "}";
  }

  Path path(String name) {
    return input.resolve(name);
  }

  FhirInputFolder with(String name, String... lines) throws IOException {
    Files.writeString(path(name), String.join("\n", lines).replace('\'', '"') + "\n");
    return this;
  }

  /** Converts, and insists on this exit status. */
  Output convert(String target, int status, Object... options) {
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of(
                        "convert",
                        input,
                        "--to",
                        target,
                        "--out",
                        work.resolve(target),
                        "--verbose"),
                    Stream.of(options))
                .toArray());
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
    return new Output(work.resolve(target));
  }

  /** The message with which the input is refused. */
  String refusal() {
    Cli run = Cli.run("convert", input, "--to", "fhir", "--out", work.resolve("fhir"));
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(2);
    assertThat(work.resolve("fhir")).doesNotExist();
    return run.err();
  }

  /** The fields that the findings with this code name. */
  static List<String> fields(Output out, String code) {
    return out.rows("report/findings.csv").stream()
        .filter(row -> row.get("code").equals(code))
        .map(row -> row.get("field"))
        .toList();
  }
}
