title: A state shows without a start date, and a status is left out only where a variable says the same
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      cm.csv:
        - {CMTRT: Modafinil, CMENRTPT: ONGOING, CMENTPT: "2024-11-09"}
        - {CMTRT: Mexiletine, CMENRTPT: BEFORE, CMENTPT: "2024-11-09"}
        - {CMTRT: Metformin, CMENRTPT: "", CMENTPT: ""}
        - {CMTRT: Ibuprofen, CMENRTPT: "", CMENTPT: ""}
      suppcm.csv: [{QNAM: CMSTATUS, QVAL: active}, {QNAM: CMSTATUS, QVAL: unknown}]
