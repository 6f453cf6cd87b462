title: The baseline visit is flagged although enrolment was the day before
runs:
  - to: [sdtm]
    sameVia: [fhir]
    onlyFindings:
      - {code: no-baseline, subject: "2", field: LBBLFL, value: Creatine Kinase}
      - {code: visit-assignable, subject: "1"}
    rows:
      lb.csv: &flags
        - {LBORRES: "90", LBBLFL: ""}
        - {LBORRES: "100", LBBLFL: Y}
        - {LBORRES: "110", LBBLFL: ""}
        - {LBORRES: "5.1", LBBLFL: ""}
        - {LBORRES: "5.2", LBBLFL: Y}
        - {LBORRES: "5.3", LBBLFL: ""}
        - {LBORRES: "120", LBBLFL: ""}
        - {LBORRES: "5.4", LBBLFL: Y}
  - via: [sdtm, fhir]
    to: [sdtm]
    rows:
      lb.csv: *flags
