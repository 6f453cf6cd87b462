title: Of several reference ranges, the one for the subject's age applies
runs:
  - to: [sdtm]
    rows:
      lb.csv: [{LBORRES: "200", LBORNRLO: "35", LBORNRHI: "105", LBNRIND: HIGH}]
    noFindings: [range-not-chosen]
