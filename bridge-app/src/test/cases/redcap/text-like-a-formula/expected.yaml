title: Text that a spreadsheet would take for a formula gets a space, and a code does not
runs:
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{note: " =1+1", grade: "-a"}]
