package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A mapped Consent that is edited in FHIR comes back as the field map's choices. */
class MappedConsentEditsTest {
  @TempDir Path scratch;

  @Test
  void aWithdrawalAndADeniedPurposeComeBack() throws IOException {
    SmallProject project =
        new SmallProject(scratch)
            .field("ok", "exam", "yesno", "Q1")
            .field("reuse", "exam", "radio", "Q2", "1, Green | 2, Red")
            .field("gone_on", "leaving", "text", "Q3", "", "date_ymd")
            .data("id,ok,reuse,gone_on\n1,1,1,\n")
            .with("study.yaml", "afterWithdrawal: keep-earlier\n")
            .with(
                "fields.csv",
                """
                field,target,choices
                ok,consent,
                reuse,consent[secondary-research],1=permit | 2=deny
                gone_on,withdrawal,
                """);
    Path consents = project.fhir().folder().resolve("Consent.ndjson");
    String withdrawal =
        """
        {"url":"https://dm1-bridge.internal/fhir/StructureDefinition/withdrawal-details",\
        "extension":[{"url":"date","valueDateTime":"2021-06-01"}]},""";
    String text = Files.readString(consents);
    int reuse = text.lastIndexOf("\"permit\"");
    Files.writeString(
        consents,
        (text.substring(0, reuse) + text.substring(reuse).replace("\"permit\"", "\"deny\""))
            .replace("\"active\"", "\"inactive\"")
            .replaceFirst("\"extension\":\\[", "$0" + withdrawal));
    assertThat(project.back())
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsEntry("ok", "1")
                    .containsEntry("reuse", "2")
                    .containsEntry("gone_on", "2021-06-01"));
  }
}
