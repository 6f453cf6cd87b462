title: The project's information names its missing data codes
runs:
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{seen: "-999", sym____999: "1"}]
