title: A policy rule that opts out in words alone is a refusal
runs:
  - to: [fhir]
    subjects: {written: 0, withheld: 1}
    findings: [{code: consent-refused}]
