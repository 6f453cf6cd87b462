package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConversionApiTest {
  private static final SharedService SERVICE = SharedService.shared();
  private static final ServiceClient SCRIPT = SERVICE.as("coordinator");
  private static final String MARKUP = "<script>alert(1)</script>";

  private static Map<String, byte[]> smallExport(String label) {
    return Map.of(
        "export.csv",
        ("record_id,mood,seen\n1,1,2024-01-05\n2,1," + label + "\n").getBytes(UTF_8),
        "dictionary.csv",
        """
        Variable / Field Name,Form Name,Field Type,Field Label,"Choices, Calculations, OR Slider Labels",Text Validation Type OR Show Slider Number
        record_id,visit,text,Record,,
        mood,visit,radio,Mood @,"1, Calm @ | 2, Tense",
        seen,visit,text,Seen on,,date_ymd
        """
            .replace("@", label)
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @CsvSource({"sdtm,xpt,core", "fhir,ndjson,secondary-research"})
  void anUploadGivesTheSameBytesAsTheCommandLine(
      String to, String format, String purpose, @TempDir Path out) throws Exception {
    Cli.run(
        "convert",
        SharedService.SAMPLE,
        "--to",
        to,
        "--format",
        format,
        "--purpose",
        purpose,
        "--out",
        out);
    String address =
        SCRIPT.convert(
            ServiceClient.files(SharedService.SAMPLE),
            "to=" + to,
            "format=" + format,
            "purpose=" + purpose);

    Map<String, String> result = new TreeMap<>(SCRIPT.get(address + "/result").unzipped());
    assertThat(result.remove("csdrg.docx") != null).isEqualTo(to.equals("sdtm"));
    assertThat(result).hasSizeGreaterThan(5).isEqualTo(new Output(out).data());
    assertThat(SCRIPT.get(address + "/report").text())
        .isEqualTo(new Output(out).text("report/report.json"));
    assertThat(SERVICE.audited(address.substring(address.lastIndexOf('/') + 1)))
        .contains(
            "key:coordinator convert " + purpose + " success",
            "key:coordinator download " + purpose + " success");
  }

  @Test
  void onlyItsOwnerSeesAResultWhichIsPrivateOnDisk() throws Exception {
    String address = SCRIPT.convert(smallExport(""), "to=fhir");
    Path folder = SERVICE.home().resolve("service").resolve(address.replace("/api/", ""));
    ServiceClient other = SERVICE.as("admin");

    for (String path :
        List.of(
            address,
            address + "/report",
            address + "/result",
            address.replace("/api", ""),
            address.replace("/api", "") + "/data")) {
      assertThat(SCRIPT.get(path).status()).as(path).isEqualTo(200);
      assertThat(other.get(path).status()).as(path).isEqualTo(404);
    }
    assertThat(other.send("DELETE", address).status()).isEqualTo(404);
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(SERVICE.home().resolve("service"))))
        .isEqualTo("rwx------");
    assertThat(folder).exists();
    assertThat(SCRIPT.send("DELETE", address).status()).isEqualTo(204);
    assertThat(folder).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      to=fhir purpos=ehds        | Did you mean "purpose"
      to=fhir purpose=           | not a known purpose
      to=fhir to=sdtm            | given twice
      to=sdmt                    | Did you mean "sdtm"
      to=fhir format=xpt         | ndjson, bundle, xml
      format=xpt                 | "to" is missing
      to=fhir study=study.yaml   | not a known field
      """)
  void aMistakenFieldIsAProblemAndStartsNothing(String fields, String detail) throws Exception {
    ServiceClient.Reply reply =
        SCRIPT.upload("/api/conversions", smallExport(""), fields.split(" ", -1));

    assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
    assertThat(reply.json().path("status").asInt()).isEqualTo(reply.status()).isEqualTo(400);
    assertThat(reply.json().path("detail").asText()).contains(detail);
  }

  @Test
  void anUploadCannotReachTheServersFiles(@TempDir Path elsewhere) throws Exception {
    Path labels = Files.writeString(elsewhere.resolve("labels.csv"), "system,code,label\n");
    Map<String, byte[]> files = new HashMap<>(smallExport(""));
    files.put("../../study.yaml", ("terminology: [" + labels + "]\n").getBytes(UTF_8));
    String address = SCRIPT.convert(files, "to=fhir");
    JsonNode state = SCRIPT.get(address).json();

    assertThat(state.path("status").asText()).isEqualTo("failed");
    assertThat(state.path("message").asText())
        .startsWith("study.yaml")
        .doesNotContain(SERVICE.home().toString());
    assertThat(SCRIPT.get(address + "/result").status()).isEqualTo(409);
  }

  @Test
  void anUploadPastTheLimitIsToldSo() throws Exception {
    ServiceClient.Reply reply =
        SCRIPT.upload("/api/conversions", Map.of("big.csv", new byte[9 << 20]), "to=fhir");

    assertThat(reply.status()).isEqualTo(413);
    assertThat(reply.json().path("detail").asText()).contains("larger than 8 MB");
  }

  @Test
  void markupInALabelOrCellShowsAsText() throws Exception {
    String page = SCRIPT.convert(smallExport(MARKUP), "to=fhir", "ledger=true").replace("/api", "");

    for (String path :
        List.of(
            page,
            page + "/data?set=Questionnaire",
            page + "/data?set=Questionnaire&row=1&column=item",
            "/mappings?q=%3Cscript%3Ealert(1)")) {
      assertThat(SCRIPT.get(path).text())
          .as(path)
          .contains("&lt;script&gt;alert(1)")
          .doesNotContain("<script>");
    }
  }

  @ParameterizedTest
  @CsvSource({"redcap,records,seen,2", "fhir,QuestionnaireResponse,item,2"})
  void aCellLeadsBackToItsLineAndField(String to, String dataset, String column, int line)
      throws Exception {
    String page = SCRIPT.convert(smallExport(""), "to=" + to, "ledger=true").replace("/api", "");

    assertThat(
            SCRIPT.find(
                page + "/data?set=" + dataset + "&row=1&column=" + column, "(?s)id=\"origin\"(.*)"))
        .contains("<code>seen</code>", "export.csv, line " + line)
        .doesNotContain("line " + (line + 1));
  }

  @Test
  void eachKindOfSdtmDatasetHasACellThatLeadsBack() throws Exception {
    String page =
        SCRIPT
            .convert(ServiceClient.files(SharedService.SAMPLE), "to=sdtm", "ledger=true")
            .replace("/api", "");

    for (String cell :
        List.of(
            "DM BRTHDTC",
            "SV SVSTDTC",
            "APMH MHTERM",
            "SUPPDM QVAL",
            "SUPPGF QVAL",
            "SQAPMH QVAL",
            "TV VISIT")) {
      assertThat(
              SCRIPT.find(
                  page + "/data?row=1&set=" + cell.replace(" ", "&column="),
                  "(?s)id=\"origin\"(.*)"))
          .as(cell)
          .contains(cell.startsWith("TV") ? "protocol.json" : "records.csv, line ");
    }
  }

  @Test
  void aCountOfOneHasASingularNoun() throws Exception {
    Map<String, byte[]> files =
        Map.of(
            "dictionary.csv",
            Objects.requireNonNull(smallExport("").get("dictionary.csv")),
            "export.csv",
            "record_id,mood,seen\n1,1,2023-02-29\n".getBytes(UTF_8));

    String page = SCRIPT.convert(files, "to=redcap").replace("/api", "");

    assertThat(SERVICE.as("admin").get("/api/audit").text())
        .contains("to redcap, 1 of 1 subject, 1 error\"");
    assertThat(SCRIPT.get(page + "/data?set=records").text()).contains("1 row shown");
  }

  @Test
  void aMappingIsFoundByItsFieldElementOrVariable() throws Exception {
    JsonNode grip = SCRIPT.get("/api/mappings?q=dm1_grip_left").json().get(0);

    assertThat(grip.path("elements").toString())
        .contains("Observation.value.ofType(Quantity).value");
    assertThat(grip.path("variables").toString() + grip.path("candidates"))
        .contains("MK.MKORRES")
        .doesNotContain("LBORRES");
    assertThat(
            SCRIPT.get("/api/mappings?q=patient.gender").json().get(0).path("variables").toString())
        .contains("DM.SEX");
    assertThat(SCRIPT.get("/api/mappings?q=LBORRES").json().findValuesAsText("field"))
        .contains("ncit_c25712")
        .doesNotContain("dm1_grip_left");
  }

  @Test
  void aValidationAndAStrictRunWithErrorsHaveAReportOnly() throws Exception {
    String checked =
        SCRIPT.upload("/api/validations", smallExport("2023-02-29")).header("Location");
    for (String address :
        List.of(checked, SCRIPT.convert(smallExport("2023-02-29"), "to=fhir", "strict=true"))) {
      assertThat(SCRIPT.ended(address).at("/totals/errors").asInt()).isOne();
      assertThat(SCRIPT.get(address + "/report/findings.csv").text())
          .contains("export.csv,3,2,seen,2023-02-29");
      assertThat(SCRIPT.get(address.replace("/api", "")).text())
          .contains("2023-02-29")
          .doesNotContain("Download the data");
      assertThat(SCRIPT.get(address + "/result").status()).isEqualTo(409);
    }
  }

  @Test
  void openApiDescribesTheForm() throws Exception {
    JsonNode description = SCRIPT.get("/v3/api-docs").json();

    assertThat(description.at("/paths/~1api~1conversions/post/responses").has("202")).isTrue();
    assertThat(
            description
                .at("/components/schemas/ConversionForm/properties/file/items/format")
                .asText())
        .isEqualTo("binary");
    assertThat(description.path("paths").properties())
        .extracting(Map.Entry::getKey)
        .contains(
            "/api/validations",
            "/api/projects",
            "/api/projects/{id}/files/{name}",
            "/api/jobs/{name}/runs",
            "/fhir");
  }

  @Test
  void aFieldMapIsAnUploadOrAutoAndNeverAPathOfTheServer() throws Exception {
    String map = "field,target,unit,choices,basis,note\nmood,omit,,,confirmed,\n";
    Map<String, byte[]> files = new HashMap<>(smallExport(""));
    files.put("fields.csv", map.replace("mood", "seen").getBytes(UTF_8));
    String auto = SCRIPT.convert(files, "to=redcap", "fields=auto");
    assertThat(SCRIPT.get(auto + "/result").unzipped().get("fields.csv"))
        .contains("mood,")
        .doesNotContain("omit");
    assertThat(SCRIPT.get(auto.replace("/api", "") + "/data").text())
        .contains(">records<")
        .doesNotContain(">fields<");
    String named = SCRIPT.convert(files, "to=fhir", "fields=@mine.csv:" + map);
    assertThat(SCRIPT.get(named + "/result").unzipped()).containsEntry("fields.csv", map);
    assertThat(SCRIPT.upload("/api/conversions", files, "to=fhir", "fields=fields.csv").text())
        .contains("takes the word auto");
  }
}
