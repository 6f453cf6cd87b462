title: RareLink's field can say intersex, and that holds on every route
runs:
  - to: [sdtm]
    sameVia: [fhir, cdash]
    rows:
      dm.csv: [{SEX: INTERSEX}]
  - via: [sdtm, fhir]
    to: [redcap]
    rows:
      records.csv: [{snomedct_281053000: snomedct_32570691000036108}]
