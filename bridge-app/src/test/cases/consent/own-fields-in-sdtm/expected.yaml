title: A refusal and a withdrawal that stand in QS withhold their subjects
runs:
  - to: [sdtm, fhir]
    subjects: {written: 1, withheld: 2}
    findings: [{code: consent-fields, message: "consent_given (consent), withdrawn (withdrawal)"}]
    noFindings: [no-consent-recorded]
