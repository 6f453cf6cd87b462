title: A consent with an unknown type of provision withholds its subject
runs:
  - to: [fhir]
    status: 1
    resources: {Patient: 0}
    onlyFindings: [{code: consent-invalid}]
