title: SDTM input keeps its own flags and visits, whatever the study file says
runs:
  - via: [fhir]
    to: [sdtm]
    noFindings: [no-baseline, visit-without-event]
    rows:
      vs.csv:
        - {VSORRES: "60", VSBLFL: "", VISITNUM: "1"}
        - {VSORRES: "70", VSBLFL: Y, VISITNUM: "2"}
        - {VSORRES: "80", VSBLFL: "", VISITNUM: ""}
