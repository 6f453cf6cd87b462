title: What is excluded, suspected, over or a cause of death does not read as a current diagnosis
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      mh.csv:
        - {MHTERM: Zoeliakie, MHCAT: DIAGNOSIS, MHSCAT: PROVISIONAL DIAGNOSIS}
        - {MHTERM: Masern, MHENRTPT: BEFORE}
        - {MHTERM: Diabetes}
        - {MHTERM: Asthma, MHCAT: ENCOUNTER DIAGNOSIS, MHSCAT: DIFFERENTIAL DIAGNOSIS}
        - {MHTERM: Migraine, MHSTAT: NOT DONE}
        - {MHTERM: Eczema, MHENRTPT: BEFORE}
        - {MHTERM: Anaemia, MHENRTPT: ""}
      dd.csv: [{DDTESTCD: PRCDTH, DDORRES: Tuberculosis, DDDTC: "2024-02-22"}]
      pr.csv:
        - {PRTRT: Colonoscopy, PRCAT: PROCEDURE, PRSCAT: NOT COMPLETED}
        - {PRTRT: 5-322.d1, PRCAT: SURGICAL PROCEDURE, PRLOC: LUNG, PRLAT: RIGHT}
