title: A project's own consent and withdrawal fields are obeyed, and named
runs:
  - to: [sdtm, fhir, redcap]
    subjects: {written: 1, withheld: 2}
    holds: ["450"]
    findings:
      - {code: consent-fields, message: "consent_given (consent), withdrawn (withdrawal)"}
      - {code: consent-refused, subject: "2"}
      - {code: consent-withdrawn, subject: "3"}
    noFindings: [no-consent-recorded]
  - to: [sdtm]
    rows:
      dm.csv: [{SUBJID: "1"}]
      ds.csv: []
  - to: [fhir]
    options: [--purpose, secondary-research]
    subjects: {written: 0}
  - to: [fhir]
    options: [--fields, auto]
    subjects: {written: 1, withheld: 2}
    elements:
      Patient/identifier/*/value: ["1"]
