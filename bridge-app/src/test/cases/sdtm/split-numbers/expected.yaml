title: A row of a split dataset that is renumbered keeps its relationships and comments
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      faae.csv: [{FASEQ: "1", FAOBJ: Neutropenia}]
      face.csv: [{FASEQ: "2", FAOBJ: Fever}]
      relrec.csv: [{RDOMAIN: CE, IDVARVAL: "1"}, {RDOMAIN: FACE, IDVARVAL: "2"}]
      co.csv: [{COVAL: Asked twice, IDVARVAL: "2"}, {COVAL: From the chart, IDVARVAL: "1"}]
    onlyFindings: [{code: sequence-not-unique, file: face.csv}]
