title: An export may have semicolons, and no end to its last line
runs:
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{age: "41"}]
