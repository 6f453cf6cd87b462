title: An export that lacks the withdrawal field cannot show who withdrew
runs:
  - to: [fhir]
    subjects: {written: 0, withheld: 1}
    findings: [{code: consent-hidden, field: wd}]
