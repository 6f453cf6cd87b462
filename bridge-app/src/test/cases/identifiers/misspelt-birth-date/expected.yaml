title: A birth date that cannot be read is not quoted, and still hides the dates that equal it
runs:
  - to: [fhir]
    status: 1
    subjects: {written: 1}
    resources: {Condition: 1}
    lacks: ["12.1.2015", "2015-01-12"]
