package org.dm1bridge.app.fieldmap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a data manager is told about a map that is wrong. */
class FieldMapMistakesTest {
  private static final Path PROJECT =
      Needs.project("bridge-app/src/test/cases/mapping/cdash-names/input");

  @TempDir Path work;

  private Path map(String rows) throws IOException {
    return Files.writeString(work.resolve("map.csv"), "field,target,unit,choices\n" + rows);
  }

  @Test
  void allAreListedAtOnceWithTheNearestName() throws IOException {
    Path map =
        map(
            """
            sex,DM.SEX,,F=Q | 7=M
            brthdat,DM.BRTHDAT,,
            weight_vsorres,VS[WEIGTH].VSORRES,kg,
            lborres,LX.LBORRES,,
            aetrem,AE.AETERM,,
            aesev,severity,,
            aeser,SUPPAE.AESER,,
            vsdat,SV.SVSTDTC,,
            """);

    Cli run =
        Cli.run("convert", PROJECT, "--fields", map, "--to", "sdtm", "--out", work.resolve("out"));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err())
        .containsSubsequence(
            "map.csv:2, field sex: F=Q: SEX takes only F, INTERSEX, M, U.",
            "The field has no choice 7. Its choices are F, M, U.",
            "map.csv:3, field brthdat: DM has no variable BRTHDAT. Did you mean \"BRTHDTC\"?",
            "WEIGTH is not one of CDISC's test codes for VS. Did you mean \"WEIGHT\"?",
            "\"LX\" is not a domain of SDTMIG 3.4.",
            "The dictionary has no such field. Did you mean \"aeterm\"?",
            "map.csv:7, column target: \"severity\" is no target.",
            "Write AE.AESER.",
            "write visit-date.");
    assertThat(work.resolve("out")).doesNotExist();
  }

  @Test
  void aUnitOfTheWrongKindAndAFieldWithoutARowAreWarnings() throws IOException {
    Path map =
        map(
            "weight_vsorres,VS[WEIGHT].VSORRES,cm,\nsysbp_vsorres,VS[SYSBP].VSORRES,kPa,\naesev,AE.AESEV,,\n");

    Output out = Cli.convert(PROJECT, "fhir", work.resolve("out"), "--fields", map);

    assertThat(out.findings("unit-not-for-test"))
        .singleElement()
        .asString()
        .contains("weight_vsorres");
    assertThat(out.findings("field-without-row")).singleElement().asString().contains("aesev");
  }
}
