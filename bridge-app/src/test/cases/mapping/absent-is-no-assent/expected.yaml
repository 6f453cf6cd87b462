title: An Italian laboratory form says what it says
runs:
  - to: [sdtm]
    # "Assente" is no assent, so it does not fill the third subject's blank consent.
    subjects: {written: 2, withheld: 1}
    rows:
      lb.csv:
        - {LBTEST: Hemoglobin A1C/Hemoglobin, LBORRES: "6.1", LBDTC: "2024-01-02"}
        - {LBTEST: Glucose, LBORRES: Presente, LBDTC: "2024-03-04"}
        - {LBTEST: PCR, LBORRES: negativo, LBDTC: "2024-03-04"}
        - {LBTEST: Glucose, LBORRES: Assente, LBDTC: "2024-04-05"}
        - {LBTEST: Sodium, LBORRES: "139", LBDTC: "2024-04-05"}
      supplb.csv: [{QNAM: LBTESSRC, QVAL: Sodio}]
    findings: [{code: value-not-for-variable, field: leuco}]
