title: The normal range for the subject's sex and age applies, and one that cannot be chosen is reported
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      lb.csv:
        - {LBTEST: By sex, LBORNRLO: "2", LBORNRHI: "40", LBNRIND: HIGH}
        - {LBTEST: By both, LBORNRLO: "3", LBORNRHI: "60", LBNRIND: NORMAL}
        - {LBTEST: As a child, LBORNRLO: "60", LBORNRHI: "90", LBNRIND: LOW}
        - {LBTEST: By type, LBORNRLO: "4", LBORNRHI: "45", LBNRIND: HIGH}
        - {LBTEST: By unit, LBORNRLO: "5", LBORNRHI: "55", LBNRIND: NORMAL}
        - {LBTEST: Part, LBORNRLO: "8", LBORNRHI: "70", LBNRIND: NORMAL}
        - {LBTEST: In words, LBSTNRC: under 60}
        - {LBTEST: Swapped, LBORNRLO: "60", LBORNRHI: "40", LBNRIND: ""}
        - {LBTEST: Birthday}
        - {LBTEST: By phase}
        - {LBTEST: Therapeutic}
        - {LBTEST: For men}
    someRows:
      supplb.csv: [{QNAM: LBRANGES, QVAL: "follicular: 1-9 U/L; luteal: 10-99 U/L"}]
    onlyFindings:
      - {code: range-not-chosen, value: Birthday}
      - {code: range-not-chosen, value: By phase}
      - {code: range-not-chosen, value: Therapeutic}
      - {code: range-not-chosen, value: For men}
