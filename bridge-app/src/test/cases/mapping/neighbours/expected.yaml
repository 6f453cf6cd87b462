title: A mapped value takes only what belongs to it from its neighbours
runs:
  - to: [fhir]
    holds: ['observation-specimenCode","valueCodeableConcept":{"text":"URINE"}']
  - to: [sdtm]
    someRows:
      lb.csv:
        - {LBTESTCD: CREAT, LBORRES: "0.9", LBORRESU: mg/dL, LBORNRHI: "1.1", LBSPEC: "", LBDTC: "2024-03-04"}
        - {LBTESTCD: CREAT, LBORRES: "8.8", LBORRESU: mmol/L, LBORNRHI: "", LBSPEC: URINE, LBDTC: "2024-03-06"}
        - {LBTESTCD: CRP, LBORRES: "<5", LBSTRESN: "", LBDTC: "2024-03-04"}
        - {LBTESTCD: CRP, LBORRES: "12", LBSTRESN: "12"}
        - {LBTESTCD: PLAT, LBORRES: "180000", LBORRESU: 10^6/L}
    rows:
      mh.csv: [{MHOCCUR: "N"}]
      suppsu.csv: [{QNAM: SUOCCSRC, QVAL: Current}, {QNAM: SUOCCSRC, QVAL: Former}]
      qs.csv: [{QSSPID: htn_since}, {QSSPID: platelets}]
    findings:
      - {code: choice-contradicts-label, field: sex, value: "0=F, labelled Male"}
      - {code: value-without-occurrence, field: htn_since}
      - {code: value-not-for-variable, field: platelets}
      - {code: comparator-not-mapped, field: loose_sign}
  - to: [redcap]
    via: [sdtm]
    options: [--dictionary, $CASE/input/dictionary.csv]
    rows:
      records.csv:
        - {record_id: "1", smoking: "2", kidney: "0.9", in_urine: "8.8", crp_sign: "1", crp: "5"}
        - {record_id: "2", smoking: "1", kidney: "", in_urine: "", crp_sign: "", crp: "12"}
