title: A record is ongoing only where the source says so, as of when it said so
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    onlyFindings: [{code: diagnosis-before-onset}]
    rows:
      # A hospital's recordedDate is the date of recording. Its date of diagnosis is assertedDate.
      mh.csv:
        - {MHTERM: Asthma, MHEVDTYP: "", MHSTDTC: "2010", MHDTC: "2015-02-03", MHSEV: MILD TO MODERATE, MHENRTPT: ONGOING, MHENTPT: "2015-02-03"}
        - {MHTERM: Gout, MHEVDTYP: "", MHSTDTC: "2011", MHDTC: "2011-04-05", MHENRTPT: BEFORE, MHENTPT: LAST UPDATE OF RECORD}
        - {MHTERM: Migraine, MHEVDTYP: "", MHSTDTC: "2012", MHDTC: "2016-06-07", MHENRTPT: "", MHENTPT: ""}
        - {MHTERM: Cataract, MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2013", MHDTC: "2020-01-02"}
        - {MHTERM: Cataract, MHEVDTYP: DIAGNOSIS, MHSTDTC: "2017-08-09", MHDTC: "2020-01-02"}
        - {MHTERM: Cramps}
        - {MHTERM: Lymphoma, MHEVDTYP: SYMPTOM ONSET, MHSTDTC: "2014", MHENRTPT: "", MHENTPT: ""}
        - {MHTERM: Lymphoma, MHEVDTYP: DIAGNOSIS, MHSTDTC: "2012-08-09", MHENRTPT: "", MHENTPT: ""}
        - {MHTERM: Eczema, MHSTDTC: "2009", MHENRTPT: BEFORE, MHENTPT: LAST UPDATE OF RECORD}
      cm.csv:
        - {CMTRT: Modafinil, CMENRTPT: ONGOING, CMENTPT: "2021-03-04"}
        - {CMTRT: Ibuprofen, CMENRTPT: BEFORE, CMENTPT: "2021-03-04"}
        - {CMTRT: Melatonin, CMENRTPT: ONGOING, CMENTPT: "2021-03-04"}
        - {CMTRT: Metformin, CMENRTPT: "", CMENTPT: ""}
        - {CMTRT: Mexiletine, CMENRTPT: ONGOING, CMENTPT: "2022-05-06"}
        - {CMTRT: Amoxicillin, CMENRTPT: BEFORE, CMENTPT: LAST UPDATE OF RECORD}
        - {CMTRT: Codeine, CMENRTPT: "", CMENTPT: ""}
      ae.csv:
        - {AETERM: Fall, AEENRTPT: ONGOING, AEENTPT: "2023-02-03"}
        - {AETERM: Rash, AEENRTPT: "", AEENTPT: ""}
    # A label stands alone, and its codes have a qualifier of their own.
    someRows:
      suppmh.csv:
        - {QNAM: MHSITE, QVAL: "Left hand [palm]"}
        - {QNAM: MHSITECD, QLABEL: Code of Body Site in Source, QVAL: "SNOMED:85151006"}
        - {QNAM: MHSRCSYS, QVAL: "SPONSOR:clinic"}
      suppho.csv:
        - {QNAM: HOREAS, QVAL: Diabetes mellitus type 2}
        - {QNAM: HOREASCD, QVAL: "SNOMED:44054006"}
  - via: [sdtm]
    to: [fhir]
    elements:
      Condition/bodySite/*/coding/*/code: ["85151006"]
      Condition/code/coding/*/system: ["https://dm1-bridge.internal/fhir/CodeSystem/clinic"]
      Encounter/reasonCode/*/coding/*/code: ["44054006"]
    fates: {MHSITECD: mapped, HOREASCD: mapped}
