package org.dm1bridge.redcap.conversion;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.text.StringEscapeUtils;
import org.dm1bridge.testing.ExportCells;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample export, saved in each of the ways that people save files, gives the same FHIR. */
class SavedFormatsTest {
  private static final Path SAMPLE = Needs.project("samples/registry");
  private static final String BOM = Character.toString(0xfeff);
  private static final Map<String, Map<String, String>> FIELDS = new HashMap<>();
  private static final List<List<String>> TABLE = new ArrayList<>();
  private static Map<String, String> clean;

  @TempDir static Path folder;

  @BeforeAll
  static void convertTheCleanFile() throws IOException {
    ExportCells.rows(SAMPLE.resolve("dictionary.csv"))
        .forEach(field -> FIELDS.put(field.get("Variable / Field Name"), field));
    List<Map<String, String>> rows = ExportCells.rows(SAMPLE.resolve("records.csv"));
    TABLE.add(List.copyOf(rows.get(0).keySet()));
    // Eight subjects fill every form, and keep each conversion short.
    rows.stream()
        .filter(row -> row.get("record_id").matches("[1-8]"))
        .forEach(
            row ->
                TABLE.add(
                    row.values().stream()
                        .map(
                            cell -> cell.replace("Registry consent form", "Déclaration – “Zoë”,\n"))
                        .toList()));
    assertThat(TABLE.toString()).contains("Zoë");
    clean = convert("clean.csv", text(TABLE, ',', "\n").getBytes(UTF_8));
  }

  private static Map<String, String> convert(String name, byte[] bytes) throws IOException {
    return Conversions.convert(
            Files.write(folder.resolve(name), bytes),
            "fhir",
            folder.resolve(name + "-out"),
            options ->
                options
                    .dictionary(SAMPLE.resolve("dictionary.csv"))
                    .study(SAMPLE.resolve("study.yaml")))
        .data();
  }

  private static String text(List<List<String>> table, char delimiter, String lineEnd) {
    CSVFormat format = CSVFormat.RFC4180.builder().setDelimiter(delimiter).get();
    return table.stream()
        .map(row -> format.format(row.toArray()) + "\n")
        .collect(Collectors.joining())
        .replace("\n", lineEnd);
  }

  private static String part(String column, String header) {
    return FIELDS.getOrDefault(column, Map.of()).getOrDefault(header, "");
  }

  private static String validation(String column) {
    return part(column, "Text Validation Type OR Show Slider Number");
  }

  /** The table with each value changed, by its column and text. */
  private static List<List<String>> changed(BinaryOperator<String> change) {
    List<String> header = TABLE.get(0);
    return Stream.concat(
            Stream.of(header),
            TABLE.stream()
                .skip(1)
                .map(
                    row ->
                        IntStream.range(0, row.size())
                            .mapToObj(
                                i ->
                                    row.get(i).isEmpty()
                                        ? ""
                                        : change.apply(header.get(i), row.get(i)))
                            .toList()))
        .toList();
  }

  private static List<List<String>> localised(String datePattern, char decimalMark) {
    return changed(
        (column, cell) ->
            validation(column).startsWith("date")
                ? LocalDate.parse(cell.substring(0, 10))
                        .format(DateTimeFormatter.ofPattern(datePattern, Locale.ROOT))
                    + cell.substring(10)
                : validation(column).startsWith("number") ? cell.replace('.', decimalMark) : cell);
  }

  private static List<List<String>> labelled() {
    List<List<String>> table =
        new ArrayList<>(
            changed(
                (column, cell) -> {
                  if (column.endsWith("_complete")) {
                    return List.of("Incomplete", "Unverified", "Complete")
                        .get(Integer.parseInt(cell));
                  }
                  if (column.contains("___") || part(column, "Field Type").equals("yesno")) {
                    return (column.contains("___")
                            ? List.of("Unchecked", "Checked")
                            : List.of("No", "Yes"))
                        .get(Integer.parseInt(cell));
                  }
                  return part(column, "Field Type").matches("dropdown|radio")
                      ? label(column, cell)
                      : cell;
                }));
    table.set(
        0,
        TABLE.get(0).stream()
            .map(
                column -> {
                  String[] box = column.split("___", 2);
                  return column.endsWith("_complete")
                      ? "Complete?"
                      : column.startsWith("redcap_")
                          ? column.substring(7).replace('_', ' ')
                          : part(box[0], "Field Label")
                              + (box.length > 1 ? " (choice=" + label(box[0], box[1]) + ")" : "");
                })
            .toList());
    return table;
  }

  private static String label(String field, String code) {
    return Arrays.stream(part(field, "Choices, Calculations, OR Slider Labels").split(" \\| "))
        .filter(choice -> choice.startsWith(code + ", "))
        .findFirst()
        .orElseThrow()
        .substring(code.length() + 2);
  }

  private static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /**
   * A workbook with dates as day numbers, and numbers as binary fractions with their places shown.
   */
  private static byte[] workbook(boolean from1904) throws IOException {
    StringBuilder rows = new StringBuilder();
    for (int line = 1; line <= TABLE.size(); line++) {
      rows.append("<row r='").append(line).append("'>");
      for (int i = 0; i < TABLE.get(0).size(); i++) {
        String cell = TABLE.get(line - 1).get(i);
        String at =
            "<c r='"
                + (i < 26 ? "" : Character.toString('A' + i / 26 - 1))
                + Character.toString('A' + i % 26)
                + line
                + "' ";
        if (cell.matches("\\d{4}-\\d\\d-\\d\\d")) {
          rows.append(
              at
                  + "s='3'><v>"
                  + ChronoUnit.DAYS.between(
                      from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30),
                      LocalDate.parse(cell))
                  + "</v></c>");
        } else if (cell.matches("(0|[1-9]\\d{0,8})(\\.\\d\\d?)?")) {
          rows.append(
              at
                  + "s='"
                  + new BigDecimal(cell).scale()
                  + "'><v>"
                  + new BigDecimal(Double.parseDouble(cell))
                  + "</v></c>");
        } else if (!cell.isEmpty()) {
          rows.append(
              at
                  + "t='inlineStr'><is><t>"
                  + StringEscapeUtils.escapeXml10(cell).replace("\n", "_x000D_\n")
                  + "</t></is></c>");
        }
      }
      rows.append("</row>");
    }
    String types = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    String relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='"
                    + types
                    + "sheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='"
                    + types
                    + "styles+xml'/></Types>",
            "xl/workbook.xml",
                "<workbook xmlns:r='"
                    + relations
                    + "'><workbookPr date1904='"
                    + (from1904 ? 1 : 0)
                    + "'/><sheets><sheet name='Data' sheetId='1' r:id='rId1'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='rId1' Target='worksheets/sheet1.xml'/></Relationships>",
            "xl/styles.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='2'/><xf numFmtId='14'/></cellXfs></styleSheet>",
            "xl/worksheets/sheet1.xml",
                "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    return zip(
        parts.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, part -> part.getValue().getBytes(UTF_8))));
  }

  private static byte[] saved(String fileName) throws IOException {
    List<List<String>> table = new ArrayList<>(TABLE);
    return switch (fileName) {
      case "bom-crlf.csv" -> (BOM + text(table, ',', "\r\n")).getBytes(UTF_8);
      case "unicode-text.txt" -> (BOM + text(table, '\t', "\r\n")).getBytes(UTF_16LE);
      case "german.csv" -> text(localised("dd.MM.yyyy", ','), ';', "\r\n").getBytes("windows-1252");
      case "american.csv" -> text(localised("M/d/yyyy", '.'), ',', "\r\n").getBytes(UTF_8);
      case "labels.csv" -> text(labelled(), ',', "\n").getBytes(UTF_8);
      case "workbook.xlsx" -> workbook(false);
      case "export.zip" -> zip(Map.of("export/2024/old-mac.xlsx", workbook(true)));
      case "tidied.csv" -> {
        Collections.shuffle(table.subList(1, table.size()), new Random(1));
        table.set(
            0, table.get(0).stream().map(name -> name.toUpperCase(Locale.ROOT) + " ").toList());
        table.add(5, List.of("", ""));
        table.replaceAll(row -> Stream.concat(row.stream(), Stream.of("", "")).toList());
        yield ("DM1 registry, first export\n\n" + text(table, ',', "\n")).getBytes(UTF_8);
      }
      default -> throw new IllegalArgumentException(fileName);
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bom-crlf.csv",
        "unicode-text.txt",
        "german.csv",
        "american.csv",
        "labels.csv",
        "workbook.xlsx",
        "export.zip",
        "tidied.csv"
      })
  void givesTheSameBytes(String fileName) throws IOException {
    Map<String, String> saved = convert(fileName, saved(fileName));
    assertThat(saved.keySet()).isEqualTo(clean.keySet());
    clean.forEach(
        (name, text) ->
            assertThat(text.lines().toList())
                .as(name)
                .containsExactlyElementsOf(saved.get(name).lines().toList()));
  }
}
