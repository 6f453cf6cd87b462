title: A lone page of a search is reported
runs:
  - to: [fhir]
    onlyFindings: [{code: more-pages}]
