title: A strict run with an error writes its report only
runs:
  - to: [fhir]
    options: [--strict]
    status: 1
    files: []
    onlyFindings: [{code: invalid-date, line: "3", field: seen}]
