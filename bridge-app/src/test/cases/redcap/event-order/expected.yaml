title: Events are in the project's order
runs:
  - to: [fhir]
    noFindings: [event-order-unknown]
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{redcap_event_name: screening_arm_1}, {redcap_event_name: month_1_arm_1}]
