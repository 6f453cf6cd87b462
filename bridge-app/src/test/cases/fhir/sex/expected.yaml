title: SEX is the sex that the source states, and never a gender identity
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      dm.csv:
        - {BRTHDTC: "1971", SEX: M}
        - {BRTHDTC: "1972", SEX: F}
        - {BRTHDTC: "1973", SEX: INTERSEX}
        - {BRTHDTC: "1974", SEX: U}
        - {BRTHDTC: "1975", SEX: F}
        - {BRTHDTC: "1976", SEX: M}
        - {BRTHDTC: "1977", SEX: U}
        - {BRTHDTC: "1978", SEX: F}
    someRows:
      sqapmh.csv: [{QNAM: MHRELSEX, QVAL: U}]
  - via: [sdtm]
    to: [redcap]
    someRows:
      records.csv: [{snomedct_281053000: snomedct_32570691000036108}]
