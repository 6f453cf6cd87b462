package org.dm1bridge.core.spi.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  private static final String CLEAN = "id,name,note\n1,Zoë,\"a, b\"\n2,,x\n";
  private static final List<List<String>> ROWS =
      List.of(List.of("1", "Zoë", "a, b"), List.of("2", "", "x"));

  @TempDir Path folder;

  private InputFile file(byte[] bytes) throws IOException {
    return InputFile.of(Files.write(folder.resolve("t.csv"), bytes));
  }

  private InputFile file(String text) throws IOException {
    return file(text.getBytes(UTF_8));
  }

  private static List<TableRow> rows(InputFile file) throws IOException {
    List<TableRow> rows = new ArrayList<>();
    try (TableReader table = TableReader.open(file)) {
      for (TableRow row = table.next(); row != null; row = table.next()) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static List<List<String>> named(InputFile file) throws IOException {
    return rows(file).stream()
        .map(row -> List.of(row.get("id"), row.get("name"), row.get("note")))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id;name;note\r\n1;Zoë;a, b\r\n2;;x\r\n",
        "id\tname\tnote\r1\tZoë\ta, b\r2\t\tx",
        "id|name|note\n1|Zoë|a, b\n2||x\n",
        "sep=;\nid;name;note\n1;Zoë;a, b\n2;;x\n",
        "Registry export\n\n ID , Name ,NOTE,,\n\n1, Zoë , \"a, b\",,\n   \n2,,x,,\n,,,,\n",
        "Exported by,me\nOn,Monday\n\nid,name,note\n1,Zoe\u0308,\"a, b\"\n2,,x\n",
        "\"\",\"note\",\"name\",\"id\"\n\"1\",\"a, b\",\"Zoë\",1\n\"2\",\"x\",\"\",2\n"
      })
  void readsEachLayoutAlike(String text) throws IOException {
    assertThat(named(file(text))).isEqualTo(ROWS);
  }

  @Test
  void readsEachEncodingAlike() throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      assertThat(named(file(CLEAN.getBytes(charset)))).isEqualTo(ROWS);
      assertThat(named(file(((char) 0xfeff + CLEAN).getBytes(charset)))).isEqualTo(ROWS);
    }
    InputFile western = file(CLEAN.getBytes("windows-1252"));
    assertThat(named(western)).isEqualTo(ROWS);
    assertThat(western.notes()).extracting(Finding::code).containsExactly("encoding-assumed");
  }

  @Test
  void doesNotGuessAnotherScript() throws IOException {
    InputFile file = file("id,name\n1,Мария\n".getBytes("windows-1251"));
    assertThatThrownBy(() -> rows(file)).hasMessageContainingAll("t.csv:2", "--encoding");
    assertThat(
            rows(new InputFile("t.csv", file.path(), Charset.forName("windows-1251")))
                .get(0)
                .get("name"))
        .isEqualTo("Мария");
  }

  @Test
  void countsLinesAsAnEditorDoes() throws IOException {
    assertThat(rows(file("Title\n\nid,note\n1,\"a\nb\"\n\n2,c\n")))
        .extracting(TableRow::line)
        .containsExactly(4, 7);
  }

  @Test
  void takesSingleQuotesWithinAQuotedCellAsText() throws IOException {
    assertThat(rows(file("id,note\n1,\"<a href=\"x\" id=\"\"y\"\">a, b</a>\" \n")))
        .extracting(row -> row.get("note"))
        .containsExactly("<a href=\"x\" id=\"y\">a, b</a>");
    assertThatThrownBy(() -> rows(file("id,note\n1,\"open\n2,x\n3,\"a, b\"\n")))
        .hasMessageContainingAll("t.csv:2", "not closed");
  }

  @Test
  void namesWhatIsMalformed() {
    assertThatThrownBy(() -> rows(file(CLEAN + "3,y")))
        .hasMessageContainingAll("t.csv:4", "2 cells", "cut off");
    assertThatThrownBy(() -> rows(file(CLEAN + "3,y,a,b\n")))
        .hasMessageContainingAll("t.csv:4", "4 cells");
    assertThatThrownBy(() -> rows(file(CLEAN + "3,y,\"a\n4,z,b\n")))
        .hasMessageContainingAll("t.csv:4", "never closed");
    assertThatThrownBy(() -> Tables.read(file("a,b,A\n1,2,3\n"))).hasMessageContaining("twice");
  }

  @Test
  void refusesWhatIsOverALimit() {
    assertThatThrownBy(() -> rows(file(CLEAN + "3,y," + "x".repeat(InputLimits.CELL + 1))))
        .hasMessageContainingAll("t.csv:4", "1,000,000");
    assertThatThrownBy(() -> rows(file("a,".repeat(InputLimits.COLUMNS + 1))))
        .hasMessageContaining("50,000 columns");
    assertThatThrownBy(() -> rows(file(CLEAN + "3,y,\"" + "x".repeat(InputLimits.ROW + 100_000))))
        .hasMessageContaining("16,000,000");
  }

  @Test
  void findsNoHeaderInWhatIsNoTable() throws IOException {
    for (String text :
        List.of("", "[\n {\"a\": 1, \"b\": 2}]", "<?xml version=\"1.0\"?>", "ab\0\0cd,e")) {
      assertThat(TableReader.headerOf(file(text))).isEmpty();
    }
  }
}
