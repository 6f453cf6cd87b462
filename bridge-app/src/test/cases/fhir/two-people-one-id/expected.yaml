title: Two people with one id are never merged
runs:
  - to: [fhir]
    status: 1
    resources: {Patient: 0}
    onlyFindings: [{code: duplicate-patient-id}]
