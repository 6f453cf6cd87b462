title: A mapped date that is taken for a birth date is reported, and notIdentifiers lets it out whole
runs:
  - to: [sdtm]
    rows:
      lb.csv: [{LBDTC: "2023-01"}]
    onlyFindings: [{code: mapped-date-cut, field: ur_dt, setting: "In study.yaml: notIdentifiers."}]
  - to: [sdtm]
    options: [--study, $CASE/cleared.yaml]
    rows:
      lb.csv: [{LBDTC: "2023-01-13"}]
    lacks: ["1961-06-18"]
    noFindings: [mapped-date-cut]
