referenceDate: 2020-01-01
cohort:
  olderThan: 18
