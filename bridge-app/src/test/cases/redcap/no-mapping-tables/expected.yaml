title: The answers of a project with no mapping tables go to QS with their labels
runs:
  - to: [sdtm]
    rows:
      qs.csv:
        - {QSSPID: naps, QSTESTCD: NAPS, QSCAT: SLEEP, QSTEST: Naps, QSORRES: Often, QSSTRESN: "2", VISITNUM: "1"}
        - {QSSPID: naps, QSTESTCD: NAPS, QSCAT: SLEEP, QSTEST: Naps, QSORRES: Never, QSSTRESN: "0", VISITNUM: "2"}
        - {QSSPID: hours_of_sleep, QSTESTCD: HOIL51LO, QSCAT: SLEEP, QSTEST: How many hours do you usually sleep on a, QSORRES: "7.5", QSSTRESN: "7.5", VISITNUM: "1"}
        - {QSSPID: aids, QSTESTCD: AIDS, QSCAT: SLEEP, QSTEST: Aids, QSORRES: Mask, QSSTRESN: "1", VISITNUM: "1"}
        - {QSSPID: aids, QSTESTCD: AIDS, QSCAT: SLEEP, QSTEST: Aids, QSORRES: Tea, QSSTRESN: "3", VISITNUM: "1"}
      suppqs.csv: [{QNAM: QSFULLNM, QVAL: "How many hours do you usually sleep on a working day?"}]
  - to: [sdtm]
    inOrder: true
    rows:
      sv.csv: [{VISITNUM: "1"}, {VISITNUM: "2"}]
