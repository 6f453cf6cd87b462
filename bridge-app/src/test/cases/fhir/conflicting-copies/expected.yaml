title: Copies that differ and have no version are reported
runs:
  - to: [fhir]
    elements:
      Observation/valueInteger: ["2"]
    onlyFindings: [{code: conflicting-copies, field: Observation}]
