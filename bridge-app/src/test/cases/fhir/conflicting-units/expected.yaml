title: A unit that contradicts its code is reported
runs:
  - to: [fhir]
    onlyFindings:
      - {code: conflicting-units, line: "2"}
      - {code: conflicting-units, line: "3"}
      - {code: conflicting-units, line: "4"}
      - {code: conflicting-units, line: "5"}
      - {code: conflicting-units, line: "6"}
      - {code: conflicting-units, line: "7"}
      - {code: conflicting-units, line: "8"}
      - {code: conflicting-units, line: "9"}
      - {code: conflicting-units, line: "10"}
      - {code: conflicting-units, line: "11"}
