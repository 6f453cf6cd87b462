title: A dictionary may lack columns of the export, and have fields that the export lacks
runs:
  - to: [fhir]
    onlyFindings: [{code: unknown-column, field: dropped}, {code: unknown-column, field: last_name}]
    lacks: [Bront]
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{dropped: x}]
