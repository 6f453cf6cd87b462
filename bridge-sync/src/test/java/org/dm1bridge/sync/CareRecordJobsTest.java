package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hl7.fhir.r4.model.Immunization;
import org.junit.jupiter.api.Test;

/** Vaccinations, allergies, supplies, reports and devices in a job. */
class CareRecordJobsTest extends SyncFixture {
  private static final List<String> TYPES =
      List.of(
          "Immunization",
          "AllergyIntolerance",
          "MedicationDispense",
          "DiagnosticReport",
          "Device",
          "DeviceUseStatement");
  private static final String PATIENT = "{'resourceType':'Patient','id':'p1','gender':'female'}\n";
  private static final String RECORDS =
      """
      {'resourceType':'Immunization','id':'i','patient':%1$s,'status':'completed','vaccineCode':{'text':'Influenza'},'occurrenceDateTime':'2023-10-01'}
      {'resourceType':'AllergyIntolerance','id':'a','patient':%1$s,'code':{'text':'Latex'}}
      {'resourceType':'MedicationDispense','id':'m','subject':%1$s,'status':'completed','medicationCodeableConcept':{'text':'Mexiletine'}}
      {'resourceType':'DiagnosticReport','id':'r','subject':%1$s,'status':'final','code':{'text':'ECG'}}
      {'resourceType':'Device','id':'d','type':{'text':'Cardiac pacemaker'}}
      {'resourceType':'DeviceUseStatement','id':'u','subject':%1$s,'status':'active','device':{'reference':'Device/d'}}
      """
          .formatted("{'reference':'Patient/p1'}");

  @Test
  void theyAreAddedToASubjectThatWasDeliveredAndGoAgain() throws IOException {
    Path input = Files.createDirectories(folder.resolve("in")).resolve("data.ndjson");
    Files.writeString(input, PATIENT.replace('\'', '"'));
    configure(
        job("up", "{folder: in}", "FHIR", "study: study.yaml"),
        job("down", "FHIR", "{folder: out}", "study: study.yaml", "report: private"));
    run("up");
    run("down");

    Files.writeString(input, (PATIENT + RECORDS).replace('\'', '"'));
    run("up");
    run("down");
    TYPES.forEach(
        type -> assertThat(folder.resolve("out/" + type + ".ndjson")).content().hasLineCount(1));

    Immunization shot = fhir.all(Immunization.class).get(0);
    fhir.put(shot.setStatus(Immunization.ImmunizationStatus.NOTDONE));
    run("down");
    assertThat(folder.resolve("out/Immunization.ndjson")).content().contains("not-done");

    Files.writeString(input, PATIENT.replace('\'', '"'));
    run("up", Flag.CONFIRM, Flag.SOURCE_WINS);
    TYPES.forEach(type -> assertThat(fhir.all(type)).as(type).isEmpty());
  }
}
