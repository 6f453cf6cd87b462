title: A checkbox gets no zeros in an event that lacks its form
runs:
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{redcap_event_name: base_arm_1, sym____7: "0"}, {redcap_event_name: later_arm_1, sym____7: ""}]
