title: Fields whose wording says nothing gate by the field map, become Consents, and come back
runs:
  - to: [sdtm]
    subjects: {written: 3, withheld: 5}
    rows:
      dm.csv:
        - {SUBJID: both, RFICDTC: "2020-01-05", RFSTDTC: "2020-01-07"}
        - {SUBJID: proxy, RFICDTC: "2020-02-05", RFSTDTC: ""}
        - {SUBJID: back, RFICDTC: "2022-04-05", RFSTDTC: ""}
      ds.csv:
        - {DSDECOD: INFORMED CONSENT OBTAINED, DSSTDTC: "2020-01-05"}
        - {DSDECOD: INFORMED CONSENT OBTAINED, DSSTDTC: "2020-02-05"}
        - {DSDECOD: INFORMED CONSENT OBTAINED, DSSTDTC: "2022-04-05"}
        - {DSDECOD: WITHDRAWAL OF CONSENT, DSSTDTC: "2021-06-01"}
    sameVia: [fhir]
    lacks: ["4711"]
    pageHolds: ["Consent to a further purpose only: secondary-research"]
    findings: [{code: consent-choice-unclear, field: q1}]
  - to: [redcap]
    someRows:
      records.csv:
        - {record_id: both, q1: "1", q2: "2020-01-05", q3___a: "1", q3___b: "0", joined: "2020-01-07"}
        - {record_id: proxy, q1: "4", q2: "2020-02-05", q3___a: "0", q3___b: "1", q4: "0"}
        - {record_id: back, q1: "1", q4: "1", q5: "2021-06-01"}
  - to: [fhir]
    options: [--purpose, secondary-research]
    elements:
      Patient/identifier/*/value: [both]
  - to: [fhir]
    options: [--study, $CASE/keep.yaml]
    subjects: {written: 4, withheld: 4}
    holds: ["4711"]
    lacks: ['":9922']
