package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A sample of 200 subjects in each CDISC format, checked by programs that we did not write. */
class CdiscFilesTest {
  private static final String PYTHON = "/usr/bin/python3";
  private static final Pattern REFERENCE =
      Pattern.compile(" (?:def:)?(?:\\w+OID|leafID|ArchiveLocationID)=\"([^\"]+)\"");
  private static final Pattern DEFINITION = Pattern.compile(" (?:OID|FileOID|ID)=\"([^\"]+)\"");

  @TempDir static Path folder;

  @BeforeAll
  static void convert() {
    Path sample = folder.resolve("sample");
    assertThat(Cli.run("sample", "--subjects", 200, "--out", sample).status()).isZero();
    Cli.convert(sample, "sdtm", folder.resolve("xpt"));
    Cli.convert(sample, "sdtm", folder.resolve("json"), "--format", "json");
    Cli.convert(Needs.project("samples/registry"), "cdash", folder.resolve("cdash"));
  }

  private static void assertSucceeds(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  private static Set<String> found(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).collect(Collectors.toSet());
  }

  @Test
  void eachMethodDescribesItsOwnVariable() throws IOException {
    String define = Files.readString(folder.resolve("xpt/define.xml"));
    Map.of(
            "DM.AGEU",
            "YEARS where",
            "SV.SVOCCUR",
            "cancelled",
            "SV.SVPRESP",
            "Y for a planned",
            "DS.DSSEQ",
            "order of DSSTDTC, DSDECOD")
        .forEach(
            (variable, words) ->
                assertThat(
                        found(
                            Pattern.compile(
                                "(?s)<MethodDef OID=\"[^\"]*" + variable + "\"(.*?)</MethodDef>"),
                            define))
                    .singleElement()
                    .asString()
                    .contains(words));
  }

  @Test
  void ourChecksFindNoError() {
    Cli run = Cli.run("validate", folder.resolve("xpt"));
    assertThat(run.status()).as(run.out()).isZero();
  }

  @Test
  void theXmlFilesPassTheirSchemasAndEveryOidResolves() throws IOException, InterruptedException {
    for (List<String> pair :
        List.of(
            List.of("xpt/define.xml", "cdisc-define-2.1/define2-1-0.xsd"),
            List.of("cdash/odm.xml", "cdisc-odm-1.3.2/ODM1-3-2.xsd"))) {
      Path file = folder.resolve(pair.get(0));
      assertSucceeds(
          Needs.program("xmllint"),
          "--nonet",
          "--noout",
          "--schema",
          Needs.shared("data/cdisc/schemas/" + pair.get(1)),
          file);
      Set<String> references = new HashSet<>(found(REFERENCE, Files.readString(file)));
      assertThat(references).hasSizeGreaterThan(100);
      references.removeAll(found(DEFINITION, Files.readString(file)));
      assertThat(references).isEmpty();
    }
  }

  @Test
  void readstatAndPandasReadFromXptTheValuesOfTheValidDatasetJson()
      throws IOException, InterruptedException {
    Needs.present(
        Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/pandas")),
        "Debian's python3-pandas");
    Needs.present(
        Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/jsonschema")),
        "Debian's python3-jsonschema");
    assertSucceeds(
        PYTHON,
        Needs.project("bridge-app/src/test/resources/judge_xpt.py"),
        Needs.program("readstat"),
        folder.resolve("xpt"),
        folder.resolve("json"),
        Needs.shared("data/cdisc/schemas/dataset-json-1.1/dataset.schema.json"));
  }

  @Test
  void theCrfIsTheSameInEveryRun() {
    assertThat(folder.resolve("xpt/acrf.pdf"))
        .hasSameBinaryContentAs(folder.resolve("json/acrf.pdf"));
  }

  @Test
  void cdashSplitsDatesAndReadsBackFromCsvAndOdmAlike() {
    Output cdash = new Output(folder.resolve("cdash"));
    assertThat(cdash.rows("dm.csv"))
        .allMatch(row -> String.valueOf(row.get("BRTHDAT")).matches("UN-[A-Z]{3}-\\d{4}"));
    assertThat(cdash.rows("cm.csv")).anyMatch(row -> "Y".equals(row.get("CMONGO")));
    Output back = Cli.convert(cdash.folder(), "cdash", folder.resolve("back"));
    assertThat(back.findings("dataset-twice")).isNotEmpty();
    for (String form : List.of("dm.csv", "ae.csv", "cm.csv", "lb.csv", "vs.csv")) {
      assertThat(back.text(form)).isEqualTo(cdash.text(form));
    }
  }
}
