title: Without events, the form instances of one date are one visit
runs:
  - to: [sdtm]
    sameVia: [fhir]
    findings: [{code: visit-date-unreadable, field: rated_on}]
    rows:
      sv.csv:
        - {VISITNUM: "1", VISIT: BASELINE, SVSTDTC: "2024-01-10"}
        - {VISITNUM: "2", VISIT: VISIT 2, SVSTDTC: "2024-06-01"}
      dm.csv: [{RFSTDTC: "2024-01-10"}]
      qs.csv:
        - {QSORRES: "100", VISITNUM: "1", QSBLFL: Y}
        - {QSORRES: "200", VISITNUM: "2", QSBLFL: ""}
        - {QSORRES: "7", VISITNUM: "2", QSBLFL: ""}
        - {QSORRES: "8", VISITNUM: "", QSBLFL: ""}
        - {QSORRES: last spring, VISITNUM: "", QSBLFL: ""}
  - via: [fhir]
    to: [redcap]
    rows:
      records.csv:
        - {redcap_repeat_instance: "", first_seen: "2024-01-10", walked_on: "", rated_on: ""}
        - {redcap_repeat_instance: "1", first_seen: "", walked_on: "2024-06-01", rated_on: ""}
        - {redcap_repeat_instance: "2", first_seen: "", walked_on: "2024-01-10", rated_on: ""}
        - {redcap_repeat_instance: "1", first_seen: "", walked_on: "", rated_on: "2024-06-01"}
        - {redcap_repeat_instance: "2", first_seen: "", walked_on: "", rated_on: last spring}
