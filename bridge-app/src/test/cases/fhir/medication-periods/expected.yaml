title: A medication has the period of its dosage, and goes on only if it is being taken
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    rows:
      cm.csv:
        - {CMTRT: Bounded, CMSTDTC: "2023-02-01", CMENDTC: "2023-03-01", CMENRTPT: ""}
        - {CMTRT: Once, CMSTDTC: "2024-01-05T10:00:00", CMENRTPT: ""}
        - {CMTRT: Paused, CMSTDTC: "2024-01-05", CMENRTPT: ""}
        - {CMTRT: Planned, CMSTDTC: "2024-01-05", CMCAT: PLANNED, CMENRTPT: ""}
        - {CMTRT: Reported, CMSTDTC: "2024-01-05", CMCAT: "", CMENRTPT: ONGOING}
