title: A DSTERM that takes the consent back withholds the subject, whatever DSDECOD says
runs:
  - to: [sdtm]
    subjects: {written: 1, withheld: 3}
    rows:
      ds.csv: [{DSTERM: Moved away}]
    findings: [{code: consent-fields, message: DSTERM}]
