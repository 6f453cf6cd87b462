title: The newest version counts once, even if it moved to another patient
runs:
  - to: [fhir]
    elements:
      Observation/valueInteger: ["10", "2"]
    values: {read: 4}
