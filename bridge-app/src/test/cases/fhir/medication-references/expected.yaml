title: A Medication is inlined wherever it lies
runs:
  - to: [fhir]
    elements:
      MedicationStatement/medicationCodeableConcept/text: [Metformin, Mexiletine, Modafinil]
    onlyFindings: [{code: unresolved-medication}]
    values: {unmapped: 0}
