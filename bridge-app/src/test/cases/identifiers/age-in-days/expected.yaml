title: An age in days does not give the birth date away
runs:
  - to: [sdtm]
    rows:
      dm.csv: [{BRTHDTC: "2024-01", AGE: "0", AGEU: YEARS, SEX: M}]
