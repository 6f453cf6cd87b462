title: Only a confirmed choice overrules the wording, and a withdrawal that is mapped to DS withholds
runs:
  - to: [sdtm]
    rows:
      dm.csv: [{SUBJID: plain}, {SUBJID: cleared}]
    sameVia: [fhir]
