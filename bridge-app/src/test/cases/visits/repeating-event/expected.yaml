title: Each instance of a repeating event has its own number, and the baseline is known by its name
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      qs.csv:
        - {QSORRES: "50", VISITNUM: "1", VISIT: BEFORE BASELINE, QSBLFL: ""}
        - {QSORRES: "100", VISITNUM: "2", VISIT: BASISUNTERSUCHUNG, QSBLFL: Y}
        - {QSORRES: "200", VISITNUM: "3", VISIT: FOLLOW-UP, QSBLFL: ""}
        - {QSORRES: "300", VISITNUM: "3.01", VISIT: FOLLOW-UP (2), QSBLFL: ""}
        - {QSORRES: "400", VISITNUM: "3.02", VISIT: FOLLOW-UP (3), QSBLFL: ""}
        - {QSORRES: "500", VISITNUM: "3.02", VISIT: FOLLOW-UP (3), QSBLFL: ""}
      sv.csv: [{VISITNUM: "1"}, {VISITNUM: "2"}, {VISITNUM: "3"}, {VISITNUM: "3.01"}, {VISITNUM: "3.02"}, {VISITNUM: "3.02"}]
