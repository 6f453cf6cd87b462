title: A subject who refused is withheld
runs:
  - to: [sdtm, fhir]
    subjects: {written: 1, withheld: 1}
    rows:
      lb.csv: [{LBORRES: "471"}]
    lacks: [Tibialis]
    findings: [{code: consent-refused}]
