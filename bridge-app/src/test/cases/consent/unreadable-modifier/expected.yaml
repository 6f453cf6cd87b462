title: A consent with an unknown modifier withholds its subject
runs:
  - to: [fhir]
    resources: {Patient: 0}
    onlyFindings: [{code: consent-invalid}]
