title: The administrative gender "other" does not say that a subject is intersex
runs:
  - to: [sdtm]
    knownFault: SEX is INTERSEX.
    rows:
      dm.csv: [{SEX: U}]
