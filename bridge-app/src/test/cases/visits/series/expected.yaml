title: Each position has its own baseline, and a date may serve both the visit and a result
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      vs.csv:
        - {VSORRES: "60", VSPOS: SUPINE, VSBLFL: Y, VISITNUM: "1", VSDTC: "2024-01-10"}
        - {VSORRES: "70", VSPOS: STANDING, VSBLFL: Y, VISITNUM: "1", VSDTC: "2024-01-10"}
        - {VSORRES: "80", VSPOS: STANDING, VSBLFL: "", VISITNUM: "2", VSDTC: "2024-07-10"}
      sv.csv: [{SVSTDTC: "2024-01-10"}, {SVSTDTC: "2024-07-10"}]
  - via: [fhir]
    to: [redcap]
    rows:
      records.csv: [{seen_on: "2024-01-10"}, {seen_on: "2024-01-10"}, {seen_on: "2024-07-10"}]
