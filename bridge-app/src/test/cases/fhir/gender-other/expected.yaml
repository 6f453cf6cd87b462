title: The administrative gender "other" does not say that a subject is intersex
runs:
  - to: [sdtm]
    rows:
      dm.csv: [{SEX: U}]
  - to: [redcap]
    rows:
      records.csv: [{snomedct_281053000: ""}]
