title: The study file says what a field is, whatever its wording
runs:
  - to: [fhir]
    subjects: {written: 1, withheld: 1}
    holds: [shy, "q7: consent"]
    lacks: [Refuser]
    findings: [{code: consent-fields-declared, message: q7}]
