package org.dm1bridge.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FieldMapCellsTest {
  private static final String MAP =
      lines(
          "\ufeffField;Target;Owner;note",
          "sex;DM.SEX;Ana;\"two\r\nlines; and a sign\"",
          "",
          "na;no such target;Bo;",
          "NA;again;;");

  private static String lines(String... lines) {
    return String.join("\r\n", lines) + "\r\n";
  }

  @Test
  void keepsWhatItDoesNotChange() throws IOException {
    FieldMapCells cells = new FieldMapCells(MAP);
    Map<String, String> row = cells.row("na");
    row.putAll(Map.of("target", "LB[SODIUM].LBORRES", "unit", "mmol/L"));
    cells.put("na", row);
    cells.put("k", Map.of("target", "omit"));

    assertThat(cells.text())
        .isEqualTo(
            lines(
                "\ufeffField;Target;Owner;note;unit",
                "sex;DM.SEX;Ana;\"two\r\nlines; and a sign\";",
                "na;LB[SODIUM].LBORRES;Bo;;mmol/L",
                "k;omit;;;"));
  }

  @Test
  void countsLinesAsTheEngineDoes(@TempDir Path folder) throws IOException {
    FieldMapCells cells = new FieldMapCells(MAP);
    List<TableRow> rows =
        Tables.read(InputFile.of(Files.writeString(folder.resolve("fields.csv"), MAP)));

    assertThat(rows)
        .extracting(row -> cells.fieldOn(row.line()))
        .containsExactly("sex", "na", "na");
  }
}
