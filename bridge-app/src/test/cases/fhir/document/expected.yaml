title: A document gives its entries and not its Composition
runs:
  - to: [fhir]
    files: [Observation.ndjson, Patient.ndjson, study.yaml]
    values: {unmapped: 1}
