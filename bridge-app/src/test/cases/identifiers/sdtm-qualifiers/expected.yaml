title: SDTM's qualifiers are judged by the same rule, and AGE is made whole
runs:
  - to: [sdtm]
    rows:
      dm.csv: [{AGE: "52", AGEU: YEARS}]
    holds: [Namuscla]
    lacks: [Okafor, A123456780, "19289", "41.37"]
    fates: {AGE: generalised, Q1: withheld, Q2: withheld, Q4: generalised}
