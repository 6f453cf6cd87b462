title: Without the project's events, their order is said to be unknown
runs:
  - to: [fhir]
    onlyFindings: [{code: event-order-unknown}]
