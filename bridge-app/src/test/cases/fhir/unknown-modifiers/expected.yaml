title: What was entered in error, or has an unknown modifier, is not converted
runs:
  - to: [fhir]
    resources: {Observation: 0}
    values: {unmapped: 3}
    onlyFindings: [{code: modifier-extension, line: "3"}, {code: modifier-extension, line: "4"}]
