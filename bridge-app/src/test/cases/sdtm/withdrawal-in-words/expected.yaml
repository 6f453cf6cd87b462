title: A DSTERM that takes the consent back withholds the subject, whatever DSDECOD says
runs:
  - to: [sdtm]
    subjects: {written: 2, withheld: 6}
    rows:
      ds.csv: [{DSTERM: Moved away}, {DSTERM: Refused further use of her samples}]
    findings: [{code: consent-fields, message: DSTERM}]
