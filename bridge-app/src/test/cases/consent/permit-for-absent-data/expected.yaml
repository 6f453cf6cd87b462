title: A permit for data that is not in the input permits no other data
runs:
  - to: [fhir]
    resources: {Observation: 0}
