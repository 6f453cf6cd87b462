title: Of several reference ranges, the one for the subject's age applies
runs:
  - to: [sdtm]
    knownFault: A result with several reference ranges gets none, and nothing says so.
    rows:
      lb.csv: [{LBORRES: "200", LBORNRLO: "35", LBORNRHI: "105", LBNRIND: HIGH}]
