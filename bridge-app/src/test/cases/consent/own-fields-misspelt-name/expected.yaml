title: A misspelt field in consentFields stops the run
runs:
  - to: [fhir]
    status: 2
    says: ['Did you mean "q7"?']
