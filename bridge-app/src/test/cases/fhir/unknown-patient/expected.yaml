title: A result of an unknown patient, or of another server's, is rejected
runs:
  - to: [fhir]
    status: 1
    elements:
      Observation/valueInteger: ["1"]
    values: {rejected: 3}
