package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hospital records that look like the subject's own results or prescriptions, and are not. */
class MisleadingFhirTest {
  private static final String PATIENT =
      """
      {"resourceType":"Patient","id":"p","name":[{"family":"Müller"}],"birthDate":"1950-03-17","identifier":[{"system":"urn:mrn","value":"0019504711"}]}
      """;

  @TempDir Path temp;

  private String converted(String target, String type, String members) throws IOException {
    String resource =
        "{'resourceType':'"
            + type
            + "','id':'r','subject':{'reference':'Patient/p'},"
            + members
            + "}\n";
    Path input =
        Files.writeString(temp.resolve("all.ndjson"), PATIENT + resource.replace('\'', '"'));
    Cli run = Cli.run("convert", input, "--to", target, "--out", temp.resolve("out"));
    assertThat(run.status()).as(run.err()).isLessThan(2);
    Output out = new Output(temp.resolve("out"));
    return target.equals("redcap") ? out.text("records.csv") : String.join("", out.data().values());
  }

  @ParameterizedTest
  @CsvSource({
    "cheerful, true",
    "seen with Mueller, false",
    "MULLER, false",
    "MRN 19504711, false",
    "DOB 3/17/50, false",
    "17MAR1950, false"
  })
  void anIdentifierIsFoundInItsOtherSpellings(String text, boolean leaves) throws IOException {
    assertThat(
            converted(
                    "fhir",
                    "Observation",
                    "'status':'final','code':{'text':'Remark'},'valueString':'" + text + "'")
                .contains(text))
        .isEqualTo(leaves);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'status':'final','code':{'text':'Mood'},'valueString':'Zebra' | true",
        "'status':'final','code':{'text':'First name'},'valueString':'Zebra' | false",
        "'status':'final','code':{'text':'Survey'},'component':[{'code':{'coding':[{'system':'http://loinc.org','code':'56799-0'}]},'valueString':'Zebra'}] | false",
        "'status':'error','code':{'text':'Mood'},'valueString':'Zebra' | false",
        "'status':'final','focus':[{'display':'fetus'}],'code':{'text':'Mood'},'valueString':'Zebra' | false"
      })
  void onlyTheSubjectsOwnResultsLeave(String members, boolean leaves) throws IOException {
    assertThat(converted("fhir", "Observation", members).contains("Zebra")).isEqualTo(leaves);
  }

  @ParameterizedTest
  @CsvSource({
    "mmol/L, mg/dL, 1", "mmol/l, umol/L, 1", "µmol/l, mmol/L, 1", "μMol/L, mg/dL, 1",
        "MG/DL, umol/L, 1", "mg / dl, mg/L, 1", "lbs, kg, 1", "inches, cm, 1", "degF, Cel, 1",
        "kPa, mm[Hg], 1",
    "mg/dl, mg/dL, 0", "milligrams per decilitre, mg/dL, 0", "µmol/l, umol/L, 0", "ng/ml, ug/L, 0",
        "IU/l, U/L, 0", "mM, mmol/L, 0", "bpm, {beats}/min, 0", "K/uL, 10*9/L, 0",
        "mmHg, mm[Hg], 0", "years, a, 0"
  })
  void aUnitThatContradictsItsCodeIsReported(String unit, String code, int warnings)
      throws IOException {
    converted(
        "fhir",
        "Observation",
        "'status':'final','code':{'text':'Glucose'},'valueQuantity':{'value':5.5,'unit':'"
            + unit
            + "','system':'http://unitsofmeasure.org','code':'"
            + code
            + "'}");
    assertThat(new Output(temp.resolve("out")).findings("conflicting-units")).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'intent':'order' | true",
        "'intent':'order','doNotPerform':true | false",
        "'intent':'proposal' | false"
      })
  void onlyAnOrderBecomesAPrescriptionInRedcap(String members, boolean written) throws IOException {
    assertThat(
            converted(
                    "redcap",
                    "MedicationRequest",
                    "'status':'active','medicationCodeableConcept':{'text':'Zebra'}," + members)
                .contains("Zebra"))
        .isEqualTo(written);
  }
}
