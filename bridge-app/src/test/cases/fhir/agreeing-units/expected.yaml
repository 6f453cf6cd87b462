title: Another spelling of a unit, or an equal unit, does not contradict its code
runs:
  - to: [fhir]
    resources: {Observation: 10}
    noFindings: [conflicting-units]
