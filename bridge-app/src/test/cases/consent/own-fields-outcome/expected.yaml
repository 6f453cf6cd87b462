title: A choice that says "Withdrew consent" is a withdrawal
runs:
  - to: [sdtm, fhir]
    subjects: {written: 2, withheld: 1}
    lacks: [Leaver]
    noFindings: [no-consent-recorded]
