package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dm1bridge.app.service.ServiceClient.Reply;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exports in the shapes that people have, taken through a project's pages to a conversion. */
class ProjectUploadsTest {
  private static final String DICTIONARY =
      """
      field_name,form_name,field_type,field_label
      pid,intake,text,Study number
      mood,intake,text,Gemüt
      """;
  private static final String RECORDS = "pid,mood\nCanary1,Fröhlich\n";

  private final ServiceClient user = SharedService.shared().as("coordinator");

  private static String next(Reply reply) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(302);
    return URI.create(reply.header("Location")).getPath();
  }

  private static byte[] saved(String form, String csv) throws IOException {
    return switch (form) {
      case "xlsx" -> workbook(csv);
      case "utf-16.txt" -> ("\ufeff" + csv.replace(',', '\t')).getBytes(UTF_16LE);
      default -> csv.replace(',', ';').getBytes("windows-1252");
    };
  }

  private static byte[] workbook(String csv) throws IOException {
    StringBuilder rows = new StringBuilder();
    int number = 0;
    for (String line : csv.lines().toList()) {
      rows.append("<row r='%d'>".formatted(++number));
      char column = 'A';
      for (String cell : line.split(",", -1)) {
        rows.append(
            "<c r='%c%d' t='inlineStr'><is><t>%s</t></is></c>".formatted(column++, number, cell));
      }
      rows.append("</row>");
    }
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
            "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/>"
                + "<Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>",
            "xl/styles.xml",
            "<styleSheet><cellXfs><xf numFmtId='0'/></cellXfs></styleSheet>",
            "xl/workbook.xml",
            "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='Data' sheetId='1' r:id='rId1'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='rId1' Target='worksheets/sheet1.xml'/></Relationships>",
            "xl/worksheets/sheet1.xml",
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** Makes a project, opens its pages, and saves Privacy. */
  private String setUp(Map<String, byte[]> export) throws Exception {
    String project = next(user.upload("/projects", export));
    assertThat(project).startsWith("/projects/");
    for (String page : new String[] {"/map", "/privacy"}) {
      assertThat(user.get(project + page).status()).as(page).isEqualTo(200);
    }
    next(user.form(project + "/privacy", "version=1"));
    return project;
  }

  private String convert(String project) throws Exception {
    return next(user.form(project + "/convert", "to=fhir&format-fhir=ndjson&purpose=core"));
  }

  private String result(String conversion) throws Exception {
    assertThat(conversion).startsWith("/conversions/");
    assertThat(user.ended("/api" + conversion).toString()).contains("\"done\"");
    return unzipped("/api" + conversion + "/result");
  }

  private String unzipped(String address) throws Exception {
    return new String(user.get(address).unzipped().toString().getBytes(ISO_8859_1), UTF_8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xlsx", "utf-16.txt", "windows-1252.csv"})
  void aSpreadsheetsFilesKeepTheirLetters(String form) throws Exception {
    Map<String, byte[]> export =
        Map.of(
            "dictionary." + form, saved(form, DICTIONARY), "records." + form, saved(form, RECORDS));
    String project = setUp(export);
    assertThat(unzipped("/api" + project + "/download"))
        .contains("Gemüt")
        .doesNotContain("Canary", "Fröhlich");
    assertThat(result(convert(project))).contains("Fröhlich");
    assertThat(result(next(user.upload(project + "/uploads", export)))).contains("Fröhlich");
  }

  @Test
  void theRecordsInAProjectXmlStayOutOfTheProject() throws Exception {
    String xml = Files.readString(Needs.shared("data/redcap/classic-dag/project.xml"));
    String marked = xml.replaceAll("(<ItemData ItemOID=\"[^\"]*name[^\"]*\" Value=\")", "$1Canary");
    assertThat(marked).contains("Canary");
    Map<String, byte[]> export = Map.of("project.xml", marked.getBytes(UTF_8));
    String project = setUp(export);
    assertThat(unzipped("/api" + project + "/download"))
        .contains("dictionary.csv")
        .doesNotContain("Canary", "ItemData", "SubjectData");
    assertThat(user.get(project + "/history").text()).doesNotContain("Canary");
    assertThat(result(convert(project))).contains("Patient.ndjson");
    assertThat(result(next(user.upload(project + "/uploads", export)))).contains("Patient.ndjson");
  }

  @Test
  void aRareLinkExportNeedsNoDictionary() throws Exception {
    Map<String, byte[]> export =
        ServiceClient.files(
            Needs.project("bridge-app/src/test/cases/redcap/rarelink-2.0.6/input/data.csv"));
    String project = setUp(export);
    assertThat(user.get("/api" + project + "/download").unzipped()).containsOnlyKeys("study.yaml");
    assertThat(user.get(project + "/privacy").text()).contains("Withheld fields");
    assertThat(result(convert(project))).contains("Patient.ndjson");
    assertThat(result(next(user.upload(project + "/uploads", export)))).contains("Patient.ndjson");
  }

  @Test
  void settingsThatComeWithEachExportAreAskedAboutOnce() throws Exception {
    Map<String, byte[]> export =
        new HashMap<>(
            Map.of(
                "dictionary.csv",
                DICTIONARY.getBytes(UTF_8),
                "records.csv",
                RECORDS.getBytes(UTF_8)));
    String project = setUp(export);
    result(convert(project));
    export.put("study.yaml", "id: STRAY\n".getBytes(UTF_8));
    String question = next(user.upload(project + "/uploads", export));
    assertThat(question).contains("/uploads/");
    result(next(user.form(question, "version=1")));
    assertThat(result(next(user.upload(project + "/uploads", export)))).doesNotContain("STRAY");

    assertThat(
            next(user.upload(project + "/uploads", Map.of("study.yaml", export.get("study.yaml")))))
        .contains("/uploads/");
    export.put("study.yaml", "id: OTHER\n".getBytes(UTF_8));
    assertThat(next(user.upload(project + "/uploads", export))).contains("/uploads/");
  }
}
