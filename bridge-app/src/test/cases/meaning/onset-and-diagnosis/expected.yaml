title: Onset, diagnosis and severity have their own variables, and come back
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      mh.csv:
        - {MHSEQ: "1", MHGRPID: "", MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2001-02-03", MHSEV: "", MHDTC: "", MHENRTPT: BEFORE, MHENTPT: LAST UPDATE OF RECORD}
        - {MHSEQ: "2", MHGRPID: "2", MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2010-04-05", MHSEV: SEVERE, MHDTC: "", MHENRTPT: ONGOING, MHENTPT: LAST UPDATE OF RECORD}
        - {MHSEQ: "3", MHGRPID: "", MHEVDTYP: DIAGNOSIS, MHSTDTC: "2018-01-02", MHSEV: MILD, MHDTC: "", MHENRTPT: "", MHENTPT: ""}
        - {MHSEQ: "4", MHGRPID: "", MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2019-02-03", MHSEV: "", MHDTC: "", MHENRTPT: "", MHENTPT: ""}
        - {MHSEQ: "5", MHGRPID: "", MHEVDTYP: "", MHSTDTC: "2020-01-02", MHSEV: PROFOUND, MHDTC: "", MHENRTPT: "", MHENTPT: ""}
        - {MHSEQ: "6", MHGRPID: "2", MHEVDTYP: DIAGNOSIS, MHSTDTC: "2015-06-07", MHSEV: SEVERE, MHDTC: "", MHENRTPT: ONGOING, MHENTPT: LAST UPDATE OF RECORD}
      ce.csv:
        - {CESEQ: "1", CESTDTC: "2022-05-06", CESEV: MODERATE, CEDTC: ""}
        - {CESEQ: "2", CESTDTC: "2023-01-09", CESEV: "", CEDTC: ""}
    # MH allows no date from RFSTDTC on, and CE has no variable for a date's type.
    someRows:
      suppmh.csv:
        - {IDVARVAL: "4", QNAM: MHDIADTC, QVAL: "2022-03-01"}
        - {QNAM: MHDIADTC}
      suppce.csv:
        - {IDVARVAL: "1", QNAM: CEDIADTC, QVAL: "2022-07-08"}
        - {IDVARVAL: "2", QNAM: CEEVDTYP, QVAL: DIAGNOSIS}
    dataLacks: [SEVSRC]
    fates: {snomedct_432213005: mapped, snomedct_246112005: mapped, hp_0012824: mapped}
  - via: [sdtm, fhir]
    to: [sdtm]
    rows:
      mh.csv:
        - {MHSEQ: "1", MHGRPID: "", MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2001-02-03", MHSEV: "", MHDTC: "", MHENRTPT: BEFORE, MHENTPT: LAST UPDATE OF RECORD}
        - {MHSEQ: "2", MHGRPID: "2", MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2010-04-05", MHSEV: SEVERE, MHDTC: "", MHENRTPT: ONGOING, MHENTPT: LAST UPDATE OF RECORD}
        - {MHSEQ: "3", MHGRPID: "", MHEVDTYP: DIAGNOSIS, MHSTDTC: "2018-01-02", MHSEV: MILD, MHDTC: "", MHENRTPT: "", MHENTPT: ""}
        - {MHSEQ: "4", MHGRPID: "", MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2019-02-03", MHSEV: "", MHDTC: "", MHENRTPT: "", MHENTPT: ""}
        - {MHSEQ: "5", MHGRPID: "", MHEVDTYP: "", MHSTDTC: "2020-01-02", MHSEV: PROFOUND, MHDTC: "", MHENRTPT: "", MHENTPT: ""}
        - {MHSEQ: "6", MHGRPID: "2", MHEVDTYP: DIAGNOSIS, MHSTDTC: "2015-06-07", MHSEV: SEVERE, MHDTC: "", MHENRTPT: ONGOING, MHENTPT: LAST UPDATE OF RECORD}
      ce.csv:
        - {CESEQ: "1", CESTDTC: "2022-05-06", CESEV: MODERATE, CEDTC: ""}
        - {CESEQ: "2", CESTDTC: "2023-01-09", CESEV: "", CEDTC: ""}
  - via: [sdtm]
    to: [fhir]
    resources: {Condition: 6}
    fates: {MHSTDTC: mapped, MHSEV: mapped, MHTERM: mapped}
  - via: [sdtm]
    to: [redcap]
    someRows:
      records.csv:
        - {snomedct_64572001_mondo: "MONDO:0008056"}
        - {snomedct_64572001_mondo: "MONDO:0008056", snomedct_298059007: "2010-04-05", snomedct_432213005: "2015-06-07", snomedct_246112005: snomedct_24484000, snomedct_363698007: "85151006"}
        - {snomedct_64572001_mondo: "MONDO:0005148", snomedct_298059007: "", snomedct_432213005: "2018-01-02", snomedct_246112005: snomedct_255604002}
        - {snomedct_64572001_mondo: "MONDO:0004979", snomedct_298059007: "2019-02-03", snomedct_432213005: "2022-03-01"}
        - {snomedct_64572001_mondo: "MONDO:0005044", snomedct_298059007: "2022-05-06", snomedct_432213005: "2022-07-08", snomedct_246112005: snomedct_6736007}
        - {snomedct_64572001_mondo: "MONDO:0005129", snomedct_298059007: "", snomedct_432213005: "2023-01-09"}
        - {snomedct_8116006: "HP:0002486", hp_0012824: hp_0012829}
