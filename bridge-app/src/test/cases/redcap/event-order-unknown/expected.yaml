title: Without the project's events, their order is said to be unknown
runs:
  - to: [fhir]
    onlyFindings: [{code: event-order-unknown}]
  - to: [fhir]
    options: [--study, $CASE/all.yaml]
    noFindings: [event-order-unknown]
  - to: [fhir]
    options: [--study, $CASE/some.yaml]
    onlyFindings: [{code: event-order-unknown}]
