title: A consent with a period that cannot be read withholds its subject
runs:
  - to: [fhir]
    status: 1
    resources: {Patient: 0}
    onlyFindings: [{code: consent-invalid}]
