package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.testing.Datasets;
import org.dm1bridge.testing.Output;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.Test;

/** The types of resource that only a trial's datasets make. */
class TrialJobsTest extends SyncFixture {
  private static final List<String> TYPES =
      List.of("MedicationAdministration", "Basic", "Device", "Specimen");

  @Test
  void theyAreDeliveredReadAgainAndWithdrawn() throws IOException {
    Path trial =
        Datasets.folder(
            folder.resolve("in"),
            "dm.csv",
            "STUDYID,DOMAIN,USUBJID,SUBJID,SEX\nREG,DM,REG-1,1,F\nREG,DM,REG-2,2,M\n",
            "ex.csv",
            "STUDYID,DOMAIN,USUBJID,EXSEQ,EXTRT,EXDOSE,EXDOSU,EXSTDTC\nREG,EX,REG-1,1,MEXILETINE,150,mg,2024-03-01\n",
            "co.csv",
            "STUDYID,DOMAIN,USUBJID,COSEQ,COVAL\nREG,CO,REG-1,1,Came late\n",
            "dr.csv",
            "STUDYID,DOMAIN,USUBJID,SPDEVID\nREG,DR,REG-1,PUMP1\n",
            "relspec.csv",
            "STUDYID,USUBJID,REFID,SPEC,PARENT,LEVEL\nREG,REG-1,T1,BLOOD,,1\n");
    configure(
        job("up", "{folder: in}", "FHIR", "study: study.yaml", "onWithdrawal: delete"),
        job("down", "FHIR", "{folder: out}", "study: study.yaml", "report: private"));
    run("up");
    run("down");
    TYPES.forEach(
        type -> assertThat(folder.resolve("out/" + type + ".ndjson")).content().hasLineCount(1));

    MedicationAdministration dose = fhir.all(MedicationAdministration.class).get(0);
    dose.getDosage().getDose().setValue(200);
    fhir.put(dose);
    run("down");
    assertThat(folder.resolve("out/MedicationAdministration.ndjson"))
        .content()
        .contains("\"value\":200");

    Datasets.folder(
        trial,
        "ds.csv",
        "STUDYID,DOMAIN,USUBJID,DSSEQ,DSTERM,DSDECOD,DSSTDTC\nREG,DS,REG-1,1,No more,WITHDRAWAL OF CONSENT,2024-04-01\n");
    run("up", Flag.CONFIRM, Flag.SOURCE_WINS);
    TYPES.forEach(type -> assertThat(fhir.all(type)).as(type).isEmpty());
  }

  @Test
  void aServerGivesBackWhatIsAboutNoSubject() throws IOException {
    Path trial =
        Datasets.folder(
            folder.resolve("in"),
            "dm.csv",
            "STUDYID,DOMAIN,USUBJID,SUBJID,SEX\nREG,DM,R1,1,F\n",
            "xa.csv",
            "STUDYID,DOMAIN,USUBJID,XASEQ,XATERM,XAOWN\nREG,XA,R1,1,FALL,INDOORS\n",
            "di.csv",
            "STUDYID,DOMAIN,SPDEVID,DISEQ,DIPARMCD,DIPARM,DIVAL\nREG,DI,P1,1,DEVTYPE,Device Type,Pump\n");
    Path files = folder.resolve("fhir");
    Bridge.convert(Conversion.of(trial).to("fhir").out(files).environment(environment));
    for (String type : List.of("Patient", "Observation", "Basic", "Device", "PlanDefinition")) {
      for (String line : Files.readAllLines(files.resolve(type + ".ndjson"))) {
        fhir.put((Resource) Fhir.context().newJsonParser().parseResource(line));
      }
    }
    Path out = folder.resolve("sdtm");
    Bridge.convert(
        Conversion.ofServer(fhir.url())
            .study(files.resolve("study.yaml"))
            .to("sdtm")
            .format("csv")
            .out(out)
            .environment(environment));
    Datasets again = new Datasets(new Output(out));
    assertThat(again.view("xa", "XATERM XAOWN")).containsExactly("FALL|INDOORS");
    assertThat(again.view("di", "SPDEVID DIVAL")).containsExactly("P1|Pump");
  }
}
