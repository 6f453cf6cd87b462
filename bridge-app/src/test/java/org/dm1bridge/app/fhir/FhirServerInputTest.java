package org.dm1bridge.app.fhir;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Twelve made-up patients on a FHIR server. The first five have type 2 diabetes. */
class FhirServerInputTest extends FhirServerContract {
  private static final int PATIENTS = 12;
  private static final int RESULTS = 10;

  /** The resources of one patient, with placeholders for the patient's id and a diagnosis. */
  private static final String RECORD =
      """
      {'resourceType':'Patient','id':'%1$s','gender':'female','birthDate':'1960-03-09'}
      {'resourceType':'Encounter','id':'%1$s-e1',%3$s,'status':'finished','period':{'start':'2023-06-10'}}
      {'resourceType':'Encounter','id':'%1$s-e2',%3$s,'status':'finished','period':{'start':'2024-06-10'}}
      {'resourceType':'Condition','id':'%1$s-c',%3$s,'onsetDateTime':'2019','code':{'coding':[{'system':'http://snomed.info/sct','code':'%2$s'}]}}
      {'resourceType':'MedicationStatement','id':'%1$s-m',%3$s,'status':'active','medicationCodeableConcept':{'text':'Aspirin'}}
      {'resourceType':'Observation','id':'%1$s-w',%3$s,'status':'final','effectiveDateTime':'2024-06-10','code':{'coding':[{'system':'http://loinc.org','code':'29463-7'}]},'valueQuantity':{'value':70,'unit':'kg'}}
      {'resourceType':'Immunization','id':'%1$s-i','patient':{'reference':'Patient/%1$s'},'vaccineCode':{'text':'Influenza'}}
      {'resourceType':'Device','id':'%1$s-d','type':{'text':'Cardiac pacemaker'}}
      {'resourceType':'DeviceUseStatement','id':'%1$s-u',%3$s,'status':'active','device':{'reference':'Device/%1$s-d'}}
      """;

  @Override
  Path patients(Path empty) throws IOException {
    for (int i = 0; i < PATIENTS; i++) {
      String id = "patient-" + Character.toString('a' + i);
      String subject = "'subject':{'reference':'Patient/" + id + "'}";
      List<String> resources =
          new ArrayList<>(
              RECORD.formatted(id, i < 5 ? "44054006" : "233604007", subject).lines().toList());
      for (int result = 0; result < RESULTS; result++) {
        resources.add(
            FhirInputFolder.glucose(
                id + "-g" + result,
                subject
                    + ",'status':'final','effectiveDateTime':'2024-06-10','valueInteger':"
                    + (90 + result)));
      }
      String[] entries =
          resources.stream()
              .map(resource -> "{'resource':" + resource + "}")
              .toArray(String[]::new);
      Files.writeString(
          empty.resolve(id + ".json"),
          FhirInputFolder.bundle("collection", entries).replace('\'', '"'));
    }
    return empty;
  }

  @Override
  int furtherPages() {
    return PATIENTS * RESULTS / 20;
  }
}
