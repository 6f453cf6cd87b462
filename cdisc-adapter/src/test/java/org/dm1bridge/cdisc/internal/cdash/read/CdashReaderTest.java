package org.dm1bridge.cdisc.internal.cdash.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dm1bridge.cdisc.internal.cdash.CdashDates;
import org.dm1bridge.cdisc.internal.cdash.CdashVariables;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.tabular.store.Rows;
import org.junit.jupiter.api.Test;

class CdashReaderTest {
  private static List<Map<String, String>> read(String header, String row) throws IOException {
    List<String[]> cells = new ArrayList<>();
    cells.add(row.split(",", -1));
    Dataset form =
        Dataset.read(
            "form.csv",
            "FORM",
            "",
            Stream.of(header.split(",", -1))
                .map(name -> Column.of(name, "", Column.Type.TEXT))
                .toList(),
            Rows.of(cells));
    List<Map<String, String>> rows = new ArrayList<>();
    for (Dataset dataset :
        CdashReader.toSdtm(
            new FormSequencer().numbered(form), new CdashVariables(new MappingFiles(null)), "S")) {
      dataset
          .rows()
          .forEach(
              (values, line) ->
                  rows.add(
                      IntStream.range(0, values.length)
                          .boxed()
                          .collect(
                              Collectors.toMap(dataset.columnNames()::get, at -> values[at]))));
    }
    return rows;
  }

  @Test
  void joinsDatesAndKeepsWhatHasNoVariable() throws IOException {
    List<Map<String, String>> rows =
        read(
            "SUBJID,CMTRT,CMDSTXT,CMSTDAT,CMSTTIM,CMONGO,CMINGRD",
            "1,Aspirin,100,5-Mar-2024,8:30,Y,ASA");
    assertThat(rows.get(0))
        .containsAllEntriesOf(
            Map.of(
                "USUBJID",
                "S-1",
                "CMSTDTC",
                "2024-03-05T08:30",
                "CMENRTPT",
                "ONGOING",
                "CMDOSE",
                "100",
                "CMDOSTXT",
                ""));
    assertThat(rows.get(1))
        .containsAllEntriesOf(Map.of("QNAM", "CMINGRD", "QVAL", "ASA", "IDVARVAL", "1"));
  }

  @Test
  void knowsTheGuidesAlternatives() throws IOException {
    assertThat(read("SUBJID,BRTHDD,BRTHMO,BRTHYY", "1,7,3,1980"))
        .singleElement()
        .matches(row -> "1980-03-07".equals(row.get("BRTHDTC")));
    assertThat(read("SUBJID,VISDAT,VSTEST,VSPERF", "1,UN-MAR-2024,Weight,N").get(0))
        .containsAllEntriesOf(
            Map.of("VSDTC", "2024-03", "VSTESTCD", "WEIGHT", "VSSTAT", "NOT DONE"));
    assertThat(read("SUBJID,AEYN,AETERM", "1,N,")).isEmpty();
    assertThat(CdashDates.iso("03/04/2024", "")).isEqualTo("03/04/2024");
  }

  @Property(seed = "5", tries = 300)
  void datesOfEveryPrecisionComeBack(@ForAll short days, @ForAll byte precision) {
    String date =
        LocalDate.ofEpochDay(days).toString().substring(0, 4 + 3 * Math.floorMod(precision, 3));
    assertThat(CdashDates.iso(CdashDates.spelt(date), "")).isEqualTo(date);
  }
}
