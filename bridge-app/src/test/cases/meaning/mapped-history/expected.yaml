title: A field map's dates of history keep their plain meaning, and its qualifiers stay
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      mh.csv:
        - {MHTERM: Asthma, MHEVDTYP: DIAGNOSIS, MHSTDTC: "2015-06-07", MHDTC: "2022-03-02", MHSEV: SEVERE, MHENRTPT: ONGOING, MHENTPT: "2022-03-02"}
        - {MHTERM: Gout, MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2011-01-02", MHDTC: "2022-03-03", MHSEV: MILD, MHENRTPT: "", MHENTPT: ""}
    someRows:
      suppmh.csv: [{QNAM: MHONSAGE, QVAL: Date}]
  - via: [fhir]
    to: [redcap]
    rows:
      records.csv:
        - {asked: "2022-03-02", since: "2015-06-07", kind: "1", grade: "2", goes_on: "1"}
        - {asked: "2022-03-03", since: "2011-01-02", kind: "2", grade: "1", goes_on: ""}
