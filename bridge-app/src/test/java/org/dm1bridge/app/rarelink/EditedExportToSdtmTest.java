package org.dm1bridge.app.rarelink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.RareLinkExport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sample's RareLink forms, with a change, as SDTM. */
class EditedExportToSdtmTest {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({"snomedct_410605003, Y", "snomedct_723511001, N", "'', ''"})
  void aPhenotypeIsPresentOnlyIfItIsConfirmed(String status, String occurred) throws IOException {
    Path export =
        RareLinkExport.sample()
            .set("1", "snomedct_8116006", "HP:0000001")
            .set("1", "snomedct_363778006", status)
            .save(temp);
    assertThat(Cli.convert(export, "sdtm", temp.resolve("out"), "--format", "csv").rows("mh.csv"))
        .filteredOn(row -> row.get("MHTERM").equals("HP:0000001"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row).containsEntry("MHOCCUR", occurred).containsEntry("MHPRESP", "Y"));
  }

  @Test
  void aMappingsFolderAloneAddsAField() throws IOException {
    Files.writeString(
        Files.createDirectories(temp.resolve("maps/redcap"))
            .resolve("rarelink_2_personal_information.csv"),
        """
        column,resource,path,value
        birth_weight,Observation:weight,value.ofType(Quantity).value,
        ,Observation:weight,value.ofType(Quantity).system,%ucum
        ,Observation:weight,value.ofType(Quantity).code,kg
        ,Observation:weight,code,loinc#29463-7|Body weight
        ,Observation:weight,category,observation-category#vital-signs
        ,Observation:weight,status,final
        """);
    RareLinkExport export = RareLinkExport.sample();
    export.row("1", RareLinkExport.PSEUDONYM).put("birth_weight", "3.40");
    Output out =
        Cli.convert(
            export.save(temp),
            "sdtm",
            temp.resolve("out"),
            "--format",
            "csv",
            "--mappings",
            temp.resolve("maps"));
    assertThat(out.rows("vs.csv"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsEntry("VSTESTCD", "WEIGHT")
                    .containsEntry("VSORRES", "3.40")
                    .containsEntry("VSORRESU", "kg"));
    assertThat(out.rows("dm.csv")).allMatch(row -> !row.get("BRTHDTC").isEmpty());
  }
}
