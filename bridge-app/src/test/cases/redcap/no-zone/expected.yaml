title: A time that is taken to be UTC is warned of
runs:
  - to: [fhir]
    knownFault: 08:30 becomes 08:30Z, and nothing says so.
    onlyFindings: [{code: time-without-zone, severity: warning, message: timezone}]
