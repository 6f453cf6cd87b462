title: Times go to UTC and keep their offset
runs:
  - to: [fhir]
    elements:
      Observation/effectiveDateTime:
        ["2024-02-01T04:30:00Z", "2024-07-01T08:00:00Z", "2024-07-02T08:15:00Z", "2024-07-03T09:00:00Z", "2024-07"]
      Observation/_effectiveDateTime/extension/0/valueString: ["-05:00", "+01:00"]
      Patient/birthDate: ["1970-03"]
    onlyFindings: [{code: time-without-zone, line: "3"}, {code: time-without-zone, line: "4"}]
