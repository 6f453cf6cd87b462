title: A stray resource of another FHIR release costs only itself
runs:
  - to: [fhir]
    status: 1
    resources: {Procedure: 1}
    onlyFindings: [{code: other-fhir-release, message: STU3}]
