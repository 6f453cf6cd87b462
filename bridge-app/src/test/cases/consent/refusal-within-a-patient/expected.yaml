title: A refusal that is contained in a Patient counts
runs:
  - to: [fhir]
    resources: {Patient: 0}
    onlyFindings: [{code: consent-refused}]
