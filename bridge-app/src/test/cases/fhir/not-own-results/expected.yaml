title: Only the subject's own results leave
runs:
  - to: [fhir]
    status: 1
    elements:
      Observation/valueString: [Zebra]
    dataLacks: [Okapi, Tapir, Lemur, Bison]
