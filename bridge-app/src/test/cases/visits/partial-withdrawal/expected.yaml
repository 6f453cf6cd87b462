title: An active document of partial withdrawal is no consent obtained
runs:
  - to: [sdtm]
    rows:
      ds.csv:
        - {DSDECOD: INFORMED CONSENT OBTAINED, DSCAT: PROTOCOL MILESTONE, DSSTDTC: "2018-01-10"}
        - {DSDECOD: WITHDRAWAL OF CONSENT FROM PROTOCOL-SPECIFIED ACTIVITY, DSCAT: OTHER EVENT, DSSTDTC: "2020-01-01"}
