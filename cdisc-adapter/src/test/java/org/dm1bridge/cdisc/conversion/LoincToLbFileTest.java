package org.dm1bridge.cdisc.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** CDISC's published map from LOINC to LB, named in a study file. */
class LoincToLbFileTest {
  private static final String RESULT =
      """
      {"resourceType":"Observation","id":"%1$s","subject":{"reference":"Patient/p"},"status":"final",\
      "category":[{"coding":[{"system":"http://terminology.hl7.org/CodeSystem/observation-category","code":"laboratory"}]}],\
      "code":{"coding":[{"system":"http://loinc.org","code":"%1$s","display":"Test"}]},"effectiveDateTime":"2024-02-01",%2$s}
      """;

  @Test
  void isLoadedAsItIs(@TempDir Path temp) throws IOException {
    Path own = Datasets.folder(temp.resolve("own"), "study.yaml", "loincToLb: [map.csv]\n");
    Files.copy(Needs.shared("data/cdisc/loinc-to-lb.csv"), own.resolve("map.csv"));
    Path input =
        Files.writeString(
            temp.resolve("data.ndjson"),
            "{\"resourceType\":\"Patient\",\"id\":\"p\"}\n"
                + RESULT.formatted("1006-6", "\"valueString\":\"negative\"")
                + RESULT.formatted(
                    "2345-7", "\"valueQuantity\":{\"value\":99,\"unit\":\"mg/dL\"}"));
    assertThat(
            Conversions.sdtm(
                    input, temp.resolve("out"), options -> options.study(own.resolve("study.yaml")))
                .view("lb", "LBLOINC LBTESTCD LBSPEC LBSTRESU"))
        .containsExactly("1006-6|ANGLOBDR|ERYTHROCYTES|", "2345-7|GLUC|SERUM OR PLASMA|mmol/L");
  }
}
