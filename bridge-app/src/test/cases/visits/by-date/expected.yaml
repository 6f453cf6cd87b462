title: A result gets the nearest visit in whose window it lies, but none in a tie or for a missed visit
runs:
  - to: [sdtm]
    sameVia: [fhir]
    holds: [Where two are equally near]
    noFindings: [visit-assignable, visit-without-event]
    rows:
      lb.csv:
        - {LBDTC: "2024-01-10", VISITNUM: "1"}
        - {LBDTC: "2024-01-12", VISITNUM: ""}
        - {LBDTC: "2024-01-13", VISITNUM: "2"}
        - {LBDTC: "2024-01-18", VISITNUM: ""}
        - {LBDTC: "2024-07-10", VISITNUM: ""}
        - {LBDTC: "2025-01-09", VISITNUM: ""}
        - {LBDTC: "2025-01-20", VISITNUM: "4"}
