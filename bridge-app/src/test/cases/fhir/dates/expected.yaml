title: A date of any type is carried, as what it is
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      mh.csv:
        - {MHTERM: Listed, MHDTC: "2023-04-05"}
        - {MHTERM: Spelt, MHSTDTC: "2015-06", MHENDTC: "2016"}
        - {MHTERM: Worded}
        - {MHTERM: Ranged}
        - {MHTERM: Recorded, MHDTC: "2020-01-02"}
      pr.csv: [{PRSTDTC: "1999"}]
      vs.csv:
        - {VSTEST: Instant, VSDTC: "2023-01-02T03:04:05"}
        - {VSTEST: Timed, VSDTC: "2023-02-03"}
        - {VSTEST: Bounded, VSDTC: "2023-03-04", VSENDTC: "2023-03-05"}
        - {VSTEST: Issued, VSDTC: ""}
    someRows:
      suppmh.csv: [{QNAM: MHONSET, QVAL: in childhood}, {QNAM: MHONSET, QVAL: 20-30 YEARS}]
      suppvs.csv: [{QNAM: VSISSDTC, QVAL: "2023-06-07T08:09:10"}]
  # The date of recording is no date of diagnosis.
  - to: [redcap]
    someRows:
      records.csv: [{snomedct_64572001_mondo: "MONDO:0004979", snomedct_432213005: ""}]
