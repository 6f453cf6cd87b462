title: The prefix micro is read as u, as the micro sign and as the Greek letter
runs:
  - to: [sdtm]
    rows:
      lb.csv:
        - {LBDTC: "2024-01-01", LBORRESU: umol/L, LBSTRESN: "5.4", LBSTRESU: mmol/L}
        - {LBDTC: "2024-01-02", LBORRESU: umol/L, LBSTRESN: "5.4", LBSTRESU: mmol/L}
        - {LBDTC: "2024-01-03", LBORRESU: umol/L, LBSTRESN: "5.4", LBSTRESU: mmol/L}
