title: A refusal in a QuestionnaireResponse withholds its subject
runs:
  - to: [sdtm, fhir]
    subjects: {written: 1, withheld: 1}
    holds: [agreed]
    lacks: [Refuser]
    noFindings: [no-consent-recorded]
