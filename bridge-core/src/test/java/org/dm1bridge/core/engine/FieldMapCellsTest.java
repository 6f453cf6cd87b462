package org.dm1bridge.core.engine;

import java.nio.file.Files;
import java.io.IOException;
import org.dm1bridge.core.spi.io.InputFile;
import java.util.List;
import java.util.Map;
import java.nio.file.Path;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class FieldMapCellsTest {
  private static final String MAP =
      "\ufeffField;Target;Owner;note\r\n"
          + "sex;DM.SEX;Ana;\"two\r\nlines; and a sign\"\r\n"
          + "\r\n"
          + "na;no such target;Bo;\r\n"
          + "NA;again;;\r\n";

  @Test
  void keepsWhatItDoesNotChange() throws IOException {
    FieldMapCells cells = new FieldMapCells(MAP);
    Map<String, String> row = cells.row("na");
    row.putAll(Map.of("target", "LB[SODIUM].LBORRES", "unit", "mmol/L"));
    cells.put("na", row);
    cells.put("k", Map.of("target", "omit"));

    assertThat(cells.text())
        .isEqualTo(
            "\ufeffField;Target;Owner;note;unit\r\n"
                + "sex;DM.SEX;Ana;\"two\r\nlines; and a sign\";\r\n"
                + "na;LB[SODIUM].LBORRES;Bo;;mmol/L\r\n"
                + "k;omit;;;\r\n");
  }

  @Test
  void countsLinesAsTheEngineDoes(@TempDir Path folder) throws IOException {
    FieldMapCells cells = new FieldMapCells(MAP);
    List<TableRow> rows =
        Tables.read(InputFile.of(Files.writeString(folder.resolve("fields.csv"), MAP)));

    assertThat(rows).extracting(row -> cells.fieldOn(row.line())).containsExactly("sex", "na", "na");
  }
}
