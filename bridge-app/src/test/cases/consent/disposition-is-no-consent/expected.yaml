title: A drafted row that yields INFORMED CONSENT OBTAINED lets nobody out
runs:
  - to: [sdtm, fhir]
    subjects: {written: 1, withheld: 2}
  - to: [sdtm]
    rows:
      dm.csv: [{SUBJID: given}]
