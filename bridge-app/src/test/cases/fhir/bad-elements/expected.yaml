title: A bad element costs only itself
runs:
  # The last result is left out whole, since a status that cannot be read may mean that there was no such result.
  - to: [fhir]
    status: 1
    resources: {Observation: 5}
    holds: ['"value":5.40', '"value":7.0', "2023-02-28", "2023-03-02"]
    dataLacks: ["2023-02-29", '"value":3', "2023-03-01", perhaps, void]
    lacks: ["1970-02-30"]
    onlyFindings:
      - {code: invalid-date, line: "1", field: Patient.birthDate}
      - {code: invalid-date, line: "2", field: Observation.effective}
      - {code: unknown-element, line: "2", field: Observation.colour}
      - {code: invalid-value, line: "3", field: Observation.value}
      - {code: invalid-resource, line: "4"}
      - {code: invalid-value, line: "5", field: Observation.value}
      - {code: invalid-value, line: "6", field: Observation.value}
      - {code: invalid-value, line: "7", field: Observation.value}
      - {code: invalid-value, line: "8", field: Observation.status}
