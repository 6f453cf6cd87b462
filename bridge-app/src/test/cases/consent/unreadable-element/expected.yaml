title: A consent with a misspelt element withholds its subject
runs:
  - to: [fhir]
    resources: {Patient: 0}
    onlyFindings: [{code: consent-invalid}]
