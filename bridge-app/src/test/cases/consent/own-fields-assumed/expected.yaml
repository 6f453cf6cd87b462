title: Assumed consent lets a blank pass, and never a refusal
runs:
  - to: [fhir]
    subjects: {written: 1, withheld: 1}
    holds: [unasked]
    lacks: [Refuser]
