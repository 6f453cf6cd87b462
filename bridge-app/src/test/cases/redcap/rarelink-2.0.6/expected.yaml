title: RareLink 2.0.6 has its own name for sex at birth
runs:
  - to: [sdtm]
    knownFault: The field loinc_76689_9 is not known, and SEX is U.
    rows:
      dm.csv: [{SUBJID: P001, SEX: F}]
