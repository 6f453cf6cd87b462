title: Choices are read by their labels, and a withdrawal counts even if its cell is flagged or invalid
runs:
  - to: [sdtm, fhir]
    status: 1
    subjects: {written: 1, withheld: 6}
    lacks: [Refuser, Undecided, Unasked, Leaver, Misspelt, Undated]
    findings:
      - {code: consent-refused, subject: "2"}
      - {code: consent-not-active, subject: "3"}
      - {code: consent-missing, subject: "4"}
      - {code: consent-withdrawn, subject: "5"}
      - {code: consent-invalid, subject: "6"}
      - {code: consent-withdrawn, subject: "7"}
  - to: [fhir]
    options: [--fields, auto]
    status: 1
    subjects: {written: 1, withheld: 6}
    elements:
      Patient/identifier/*/value: ["1"]
