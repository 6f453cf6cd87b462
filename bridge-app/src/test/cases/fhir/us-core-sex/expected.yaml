title: US Core's sex extension gives SEX
runs:
  - to: [sdtm]
    knownFault: The extension is removed, and SEX is U.
    rows:
      dm.csv: [{SEX: F}]
