title: Consent to treatment is no record of research consent
runs:
  - to: [fhir]
    status: 1
    resources: {Patient: 1}
    onlyFindings: [{code: no-consent-recorded}]
