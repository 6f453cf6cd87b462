package org.dm1bridge.cdisc.internal.datasetjson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.tabular.store.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetJsonTest {
  private static final String COLUMNS =
      "'name':'T','columns':[{'name':'N','dataType':'decimal'},{'name':'S','dataType':'string'}]";

  @TempDir Path folder;

  private List<List<String>> read(String json) throws IOException {
    InputFile file =
        InputFile.of(Files.writeString(folder.resolve("t.json"), json.replace('\'', '"')));
    List<List<String>> rows = new ArrayList<>();
    DatasetJsonReader.read(file).rows().forEach((cells, line) -> rows.add(List.of(cells)));
    return rows;
  }

  @Test
  void keepsDigitsAndTheTextNaWithKeysInAnyOrder() throws IOException {
    assertThat(
            read(
                "{'rows':[['1.50','NA'],['',''],[null,null],[2.50,'x']],'records':4,"
                    + COLUMNS
                    + "}"))
        .containsExactly(
            List.of("1.50", "NA"), List.of("", ""), List.of("", ""), List.of("2.50", "x"));
  }

  @Test
  void refusesMissingRowsAndCells() {
    assertThatThrownBy(() -> read("{'records':2," + COLUMNS + "}\r\n[1,'a']\r\n"))
        .hasMessageContaining("declares 2 records but holds 1");
    assertThatThrownBy(() -> read("{'records':1," + COLUMNS + ",'rows':[]}"))
        .hasMessageContaining("declares 1 record but holds 0");
    assertThatThrownBy(() -> read("{" + COLUMNS + ",'rows':[[1]]}")).hasMessageContaining("row 1");
    assertThatThrownBy(() -> read("{" + COLUMNS + ",'rows':[[1,'a',3]]}"))
        .hasMessageContaining("row 1");
    assertThatThrownBy(() -> read("{" + COLUMNS + ",'rows':[[1,"))
        .hasMessageContaining("truncated");
  }

  @Test
  void declaresVisitNumbersWithAFractionAsFloat() throws IOException {
    Dataset visits =
        Dataset.read(
            "",
            "SV",
            "",
            List.of(Column.of("VISITNUM", "", Column.Type.NUMBER)),
            Rows.of(List.of(new String[] {"1"}, new String[] {"1.1"})));
    DatasetStats survey = new DatasetStats(visits);
    visits.rows().forEach(survey);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new DatasetJsonWriter("S", Instant.EPOCH, true)
        .write(new DatasetLayout(visits, survey, Map.of()), out);
    assertThat(out.toString(StandardCharsets.UTF_8))
        .contains("\"dataType\":\"float\"")
        .endsWith("\n[1]\n[1.1]\n");
  }
}
