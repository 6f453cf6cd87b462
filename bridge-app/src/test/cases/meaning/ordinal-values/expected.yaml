title: An ordinal value is the score of its choice, and a SNOMED CT code is none
runs:
  - to: [sdtm]
    rows:
      qs.csv:
        - {QSORRES: Slight, QSSTRESN: "1"}
        - {QSORRES: Often, QSSTRESN: "2"}
        - {QSORRES: "Yes", QSSTRESN: ""}
      suppqs.csv:
        - {QNAM: QSRESCD, QVAL: "373066001"}
        - {QNAM: QSRESSYS, QVAL: "http://snomed.info/sct"}
