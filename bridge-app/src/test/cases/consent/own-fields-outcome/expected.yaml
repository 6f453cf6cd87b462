title: A choice that says "Withdrew consent" is a withdrawal
runs:
  - to: [sdtm, fhir]
    subjects: {written: 2, withheld: 1}
    lacks: [Leaver]
    noFindings: [no-consent-recorded]
  - to: [fhir]
    options: [--fields, auto]
    subjects: {written: 2, withheld: 1}
    elements:
      Patient/identifier/*/value: ["1", "3"]
