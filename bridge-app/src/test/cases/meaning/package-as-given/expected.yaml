title: A package keeps its own qualifiers and dates, also as release 1.0.0 spelt them
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      mh.csv:
        - {MHSEQ: "1", MHEVDTYP: "", MHDTC: "2015-06-07", MHSTDTC: "2010-04-05", MHENRTPT: ONGOING, MHENTPT: "2024-01-02"}
        - {MHSEQ: "2", MHEVDTYP: DIAGNOSIS, MHDTC: "2022-03-01", MHSTDTC: "2018", MHENRTPT: "", MHENTPT: ""}
        - {MHSEQ: "3", MHEVDTYP: SYMPTOM ONSET, MHDTC: "2022-03-02", MHSTDTC: "2016", MHENRTPT: "", MHENTPT: ""}
      ae.csv:
        - {AETERM: Fall, AEENRTPT: ONGOING, AEENTPT: "2023-02-03"}
        - {AETERM: Rash, AEENRTPT: ONGOING, AEENTPT: ""}
        - {AETERM: Cough, AEENRTPT: "", AEENTPT: ""}
      # The study has qualifiers: clinical.
      suppae.csv:
        - {QNAM: AERECBY, QVAL: S1-A}
    someRows:
      suppmh.csv:
        - {QNAM: MHSEVSRC, QVAL: Severe}
        - {QNAM: MHSITE, QVAL: Left hand}
        - {QNAM: MHSITECD, QVAL: "SNOMED:85151006"}
    noFindings: [qualifiers-left-out]
    # A null flavor answers for PCLAS, and the study file for TRT.
    onlyFindings:
      - {code: ts-parameters-missing, message: "submission: Actual Number of Subjects, Adaptive Design, Added on to Existing Treatments, Planned Maximum Age of Subjects, Planned Minimum Age of Subjects and 34 more.", setting: "In study.yaml: trialSummary, as in trialSummary: {SPONSOR: ...}."}
  - to: [redcap]
    someRows:
      records.csv:
        - {snomedct_64572001_mondo: "MONDO:0008056", snomedct_298059007: "2010-04-05", snomedct_432213005: "2015-06-07", snomedct_246112005: snomedct_24484000, snomedct_363698007: "85151006"}
