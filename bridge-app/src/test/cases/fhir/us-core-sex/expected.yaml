title: US Core's sex extension gives SEX
runs:
  - to: [sdtm]
    rows:
      dm.csv: [{SEX: F}]
