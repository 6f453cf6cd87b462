title: A field map takes every shape of form to its domains
runs:
  - to: [sdtm]
    sameVia: [fhir]
    values: {read: 75, unmapped: 0, rejected: 0}
    rows:
      dm.csv:
        - {SUBJID: "1", SEX: F, BRTHDTC: 1971-03, AGE: "53", RACE: MULTIPLE}
        - {SUBJID: "2", SEX: U, BRTHDTC: "1980", AGE: "43", RACE: BLACK OR AFRICAN AMERICAN}
      lb.csv:
        - {LBTEST: Sodium, LBORRES: "131", LBORRESU: mmol/L, LBNRIND: LOW, LBCLSIG: "Y", LBSTAT: "", LBSPEC: "", LBDTC: "2024-03-04T08:30"}
        - {LBTEST: Creatine Kinase, LBORRES: "471", LBORRESU: U/L, LBNRIND: HIGH, LBCLSIG: "", LBSTAT: "", LBSPEC: "", LBDTC: "2024-03-04T08:30"}
        - {LBTEST: Glucose, LBORRES: Negative, LBORRESU: "", LBNRIND: "", LBCLSIG: "", LBSTAT: "", LBSPEC: URINE, LBDTC: "2024-03-05"}
        - {LBTEST: Creatinine, LBORRES: "0.9", LBORRESU: mg/dL, LBNRIND: "", LBCLSIG: "", LBSTAT: "", LBSPEC: SERUM OR PLASMA, LBDTC: "2024-03-05"}
        - {LBTEST: Creatine Kinase, LBORRES: "", LBORRESU: "", LBNRIND: "", LBCLSIG: "", LBSTAT: NOT DONE, LBSPEC: "", LBDTC: "2024-09-04"}
        - {LBTEST: Titin fragment, LBORRES: "<5", LBORRESU: ug/L, LBNRIND: "", LBCLSIG: "", LBSTAT: "", LBSPEC: "", LBDTC: ""}
        - {LBTEST: Creatine Kinase, LBORRES: "7.9", LBORRESU: ukat/L, LBNRIND: "", LBCLSIG: "", LBSTAT: "", LBSPEC: "", LBDTC: "2024-05-06"}
      mh.csv:
        - {USUBJID: SHAPES-1, MHTERM: Hypertension, MHOCCUR: "Y", MHSTDTC: "2015"}
        - {USUBJID: SHAPES-1, MHTERM: Diabetes, MHOCCUR: "N", MHSTDTC: ""}
        - {USUBJID: SHAPES-1, MHTERM: Asthma, MHOCCUR: "Y", MHSTDTC: "1980-05-01"}
        - {USUBJID: SHAPES-1, MHTERM: Cataract, MHOCCUR: "Y", MHSTDTC: ""}
        - {USUBJID: SHAPES-1, MHTERM: Gout, MHOCCUR: "", MHSTDTC: ""}
        - {USUBJID: SHAPES-2, MHTERM: Hypertension, MHOCCUR: "N", MHSTDTC: ""}
        - {USUBJID: SHAPES-2, MHTERM: Diabetes, MHOCCUR: U, MHSTDTC: ""}
      cm.csv:
        - {CMTRT: Lamotrigine, CMDOSE: "100", CMDOSTXT: "", CMSTDTC: "2020-03-05", CMENRTPT: ONGOING}
        - {CMTRT: Aspirin, CMDOSE: "", CMDOSTXT: 1/2 tablet, CMSTDTC: "", CMENRTPT: ""}
        - {CMTRT: Mexiletine, CMDOSE: "", CMDOSTXT: "", CMSTDTC: "2019", CMENRTPT: BEFORE}
      su.csv:
        - {SUTRT: Tobacco, SUOCCUR: "Y", SUDOSE: "10", SUDOSU: CIGARETTE, SUDOSFRQ: QD}
        - {SUTRT: Tobacco, SUOCCUR: "N", SUDOSE: "", SUDOSU: "", SUDOSFRQ: ""}
      mk.csv: [{MKORRES: "21.5", MKLAT: LEFT, MKREPNUM: "1"}, {MKORRES: "22.0", MKLAT: LEFT, MKREPNUM: "2"}]
      ae.csv: [{AETERM: Headache, AEPTCD: "10019211", AESEV: SEVERE}]
      qs.csv: [{QSSPID: remark}, {QSSPID: dose2}, {QSSPID: illnesses}]
    someRows:
      suppae.csv: [{QNAM: AEDLT, QLABEL: Dose-limiting, QVAL: "Yes"}]
      suppmh.csv: [{QNAM: MHSRCCD, QVAL: "195967001"}]
    findings: [{code: value-without-term, field: dose2}]
  - to: [redcap]
    via: [sdtm]
    options: [--dictionary, $CASE/input/dictionary.csv]
    someRows:
      records.csv:
        - {record_id: "1", geschlecht: "2", htn: "1", dm2: "0", illness_other: Gout, drawn: "2024-03-04", na: "131", ck: "471", ck_unit: ""}
        - {record_id: "1", redcap_repeat_instrument: events, event: "10019211", event_on: "2024-04-01"}
        - {record_id: "2", ck: "7.9", ck_unit: "1", med1: "1", start1_y: "2019", still1: "0"}
