package org.dm1bridge.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.TestEnvironment;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bridge map}, and the ways in which a field map reaches a run and leaves it. */
class MapCommandTest {
  private static final String DICTIONARY =
      """
      field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number,identifier
      record_id,entry,text,Record,,,
      intro,entry,descriptive,Welcome,,,
      surname,entry,text,Surname,,,y
      agreed,entry,yesno,Informed consent given?,,,
      left,entry,yesno,Consent withdrawn?,,,
      news,entry,yesno,Consent to receive the newsletter?,,,
      sex,entry,radio,Sex,"1, Male | 2, Female",,
      dob,entry,text,Date of birth,,date_ymd,y
      remark,entry,text,Favourite pastime,,,
      """;
  private static final String RECORDS =
      """
      record_id,surname,agreed,left,news,sex,dob,remark,entry_complete
      1,Okonkwo,1,0,0,1,1970-03-14,juggling,2
      2,Lindqvist,1,0,1,2,1981-07-22,origami,2
      """;
  private static final String HEADER = "field,target,unit,choices,basis,note\n";
  private static final String MAP = HEADER + "remark,omit,,,suggested,Ask Dr Private\n";

  @TempDir Path folder;
  private Path input;

  @BeforeEach
  void export() throws IOException {
    input = Files.createDirectory(folder.resolve("in"));
    Files.writeString(input.resolve("dictionary.csv"), DICTIONARY);
    Files.writeString(input.resolve("records.csv"), RECORDS);
  }

  private Cli map(Path file) {
    return Cli.run("map", input, "--out", file);
  }

  private Output convert(String target, Object... options) {
    return Cli.convert(input, target, folder.resolve(target), options);
  }

  @Test
  void theDraftFollowsTheGateShowsNoValueAndIsWhatAutoApplies() {
    assertThat(map(folder.resolve("fields.csv")).out()).contains("7 rows", "--fields");
    Output drafted = new Output(folder);
    assertThat(drafted.rows("fields.csv"))
        .extracting(row -> row.get("field"), row -> row.get("target"), row -> row.get("choices"))
        .startsWith(
            tuple("surname", "identifier", ""),
            tuple("agreed", "consent", "1=permit | 0=deny"),
            tuple("left", "withdrawal", "1=withdrawn | 0="),
            tuple("news", "", ""),
            tuple("sex", "DM.SEX", "1=M | 2=F"),
            tuple("dob", "DM.BRTHDTC", ""));
    assertThat(drafted.text("fields.csv")).doesNotContain("Okonkwo", "juggling", "1970");

    Output auto = convert("fhir", "--fields", "auto");
    assertThat(auto.text("fields.csv")).isEqualTo(drafted.text("fields.csv"));
    assertThat(auto.findings("field-map-unconfirmed")).hasSize(1);
    Output further =
        Cli.convert(auto.folder(), "fhir", folder.resolve("again"), "--fields", "auto");
    assertThat(further.text("fields.csv")).contains("agreed,consent,");
    assertThat(further.findings("field-map-not-drafted")).isEmpty();
  }

  @Test
  void fieldsThatATablePlacesStayBlank() {
    Cli.run(
        "map",
        Needs.project("samples/registry/dictionary.csv"),
        "--out",
        folder.resolve("fields.csv"));
    assertThat(new Output(folder).rows("fields.csv"))
        .hasSizeGreaterThan(100)
        .allMatch(row -> row.get("target").isEmpty() && row.get("note").contains("mapping table"));
  }

  @Test
  void aSecondRunKeepsEditsAndAddsWhatIsNew() throws IOException {
    String edited =
        "\ufeff"
            + """
        Field;target;unit;choices;basis;note;who
        surname;;;;;Blanked, on purpose;Zoë
        agreed;consent;;1=permit;confirmed;Codes: [1, 0];
        left;withdrawal;;1=withdrawn;confirmed;Codes: [1];
        old;DM.OOPS OOPS;;;;;
        sex;;;;;;
        dob;;;;;;
        remark;;;;;;
        """
                .replace("\n", "\r\n");
    Path file = Files.writeString(input.resolve("fields.csv"), edited);
    assertThat(map(file).out())
        .contains("Added 1 row: news.", "left has new choices: 0.", "rows: old.");
    String merged = Files.readString(file);
    assertThat(merged.replaceFirst("news;[^\r]*\r\n", ""))
        .isEqualTo(
            edited.replace(
                "1=withdrawn;confirmed;Codes: [1]", "1=withdrawn | 0=;confirmed;Codes: [1, 0]"));
    assertThat(merged).containsSubsequence("\nleft;", "\nnews;", "\nold;");
    assertThat(map(file).out()).contains("nothing to add");
    assertThat(Files.readString(file)).isEqualTo(merged);
  }

  @Test
  void aFileThatIsNoFieldMapIsNeitherReplacedNorApplied() {
    Path records = input.resolve("records.csv");
    assertThat(map(records).err()).contains("is not a field map", "Code: output-refused");
    assertThat(records).hasContent(RECORDS);
    assertThat(Cli.run("validate", input, "--fields", records).err()).contains("not a field map");
    assertThat(Cli.run("validate", input, "--fields", "none.csv").err()).contains("no such file");
  }

  @Test
  void aMapInAZipTravelsWithoutItsNotesAndASecondMustAgree() throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(input.resolve("more.zip")))) {
      zip.putNextEntry(new ZipEntry("our map.csv"));
      zip.write(MAP.replace(',', ';').getBytes(StandardCharsets.UTF_8));
    }
    Output out = convert("fhir");
    assertThat(out.text("fields.csv")).isEqualTo(HEADER + "remark,omit,,,suggested,\n");
    assertThat(out.text("report/manifest.txt")).contains(" fields.csv");
    assertThat(out.findings("field-map-unconfirmed"))
        .singleElement()
        .asString()
        .contains("1 unconfirmed row:");

    Files.copy(out.folder().resolve("fields.csv"), input.resolve("fields.csv"));
    assertThat(Cli.run("validate", input).status()).isZero();
    Path other = Files.writeString(input.resolve("fields.csv"), HEADER + "news,omit,,,,\n");
    assertThat(Cli.run("validate", input).err()).contains("two field maps that differ");
    Bridge.convert(
        Conversion.of(input)
            .to("fhir")
            .out(out.folder())
            .fields(other)
            .environment(TestEnvironment.VARIABLES));
    assertThat(out.text("fields.csv")).contains("news,omit").doesNotContain("remark");
  }

  @Test
  void theJavaApiDraftsAndAppliesTheSameMapAsTheFlag() {
    Path out = folder.resolve("api");
    Bridge.convert(
        Conversion.of(input)
            .to("fhir")
            .out(out)
            .autoFields()
            .environment(TestEnvironment.VARIABLES));
    Output flag = convert("fhir", "--fields", "auto");
    assertThat(new Output(out).data()).isEqualTo(flag.data());
    assertThat(new Output(out).text("Patient.ndjson")).contains("\"female\"", "\"1970-03\"");
  }

  @Test
  void theLedgerCreditsEachConsentCellWithWhatItGives() throws IOException {
    Files.writeString(
        input.resolve("fields.csv"),
        HEADER + "agreed,consent,,,,\nnews,consent[secondary-research],,1=permit | 0=deny,,\n");
    assertThat(convert("sdtm", "--format", "csv", "--ledger").rows("report/ledger.csv"))
        .filteredOn(row -> row.get("field").matches("agreed|news"))
        .extracting(row -> row.get("field") + " " + row.get("variable"))
        .containsOnly("agreed DSTERM", "news DSREUSE");
  }

  @Test
  void aDictionaryThatIsCalledFieldsCsvIsNoMapAndAutoNeedsADictionary() throws IOException {
    Files.move(input.resolve("dictionary.csv"), input.resolve("fields.csv"));
    Output out = convert("fhir");
    assertThat(out.data()).containsKey("Patient.ndjson").doesNotContainKey("fields.csv");
    assertThat(
            Cli.run(
                    "convert",
                    out.folder(),
                    "--to",
                    "fhir",
                    "--out",
                    folder.resolve("again"),
                    "--fields",
                    "auto")
                .out())
        .contains("No field map could be drafted");
    assertThat(Cli.run("map", out.folder(), "--out", folder.resolve("new.csv")).err())
        .contains("the inputs have none");
  }

  @Test
  void aScaffoldKeepsItsUnplacedFieldsAndTheRunSaysThatTheyWentToQs() {
    Path tables = folder.resolve("tables");
    assertThat(Cli.run("scaffold", input.resolve("dictionary.csv"), "--out", tables).out())
        .contains("bridge map");
    Output out = new Output(folder.resolve("out"));
    Cli run =
        Cli.run(
            "convert",
            input,
            "--to",
            "sdtm",
            "--format",
            "csv",
            "--mappings",
            tables,
            "--out",
            out.folder());
    assertThat(out.rows("qs.csv"))
        .extracting(row -> row.get("QSORRES"))
        .contains("juggling", "origami");
    assertThat(run.out())
        .startsWith("Warning:  Most of")
        .contains("bridge map", "Unmapped: 0 clinical, 2 form statuses and selectors");
    assertThat(out.report().at("/findings/0/code").asText()).isEqualTo("mostly-qs");
    assertThat(out.text("report/index.html"))
        .contains("<strong>Most of", "<h2>Form statuses and selectors")
        .doesNotContain("id=\"lost\"");
  }

  @Test
  void theWayThroughFhirWarnsOfQsTooAndNamesTheFieldsOfSexAndBirth() {
    Output fhir = convert("fhir");
    Output sdtm = Cli.convert(fhir.folder(), "sdtm", folder.resolve("sdtm"));
    for (Output out : List.of(fhir, sdtm)) {
      assertThat(out.text("report/findings.csv"))
          .contains("The field sex seems", "DM.SEX", "The field dob seems", "DM.BRTHDTC")
          .doesNotContain("the source lacks it", "Enter it in the source");
    }
    assertThat(sdtm.findings("mostly-qs")).hasSize(1);
  }

  @Test
  void clinicalValuesThatFindNoPlaceAreAWarning() throws IOException {
    Output hub = convert("fhir");
    Files.writeString(
        hub.folder().resolve("Observation.ndjson"),
        """
        {"resourceType":"Observation","id":"o","status":"entered-in-error","code":{"text":"Grip"},"subject":{"reference":"Patient/%s"},"valueInteger":3}
        """
            .formatted(hub.elements("Patient/id").get(0)));
    Output out = Cli.convert(hub.folder(), "sdtm", folder.resolve("out"));
    assertThat(out.report().at("/unmapped/clinical").asInt()).isEqualTo(1);
    assertThat(out.findings("clinical-values-unmapped"))
        .singleElement()
        .asString()
        .contains("1 clinical value ", "Observation (1)");
    assertThat(out.text("report/index.html")).contains("Clinical values that found no place");
  }
}
