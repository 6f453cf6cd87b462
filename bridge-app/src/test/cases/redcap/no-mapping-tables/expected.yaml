title: The answers of a project with no mapping tables go to QS with their labels
runs:
  - to: [sdtm]
    rows:
      qs.csv:
        - {QSSPID: naps, QSTESTCD: NAPS, QSCAT: SLEEP, QSTEST: Naps, QSORRES: Often, QSSTRESN: "", VISITNUM: "1"}
        - {QSSPID: naps, QSTESTCD: NAPS, QSCAT: SLEEP, QSTEST: Naps, QSORRES: Never, QSSTRESN: "", VISITNUM: "2"}
        - {QSSPID: hours_of_sleep, QSTESTCD: HOIL51LO, QSCAT: SLEEP, QSTEST: How many hours do you usually sleep on a, QSORRES: "7.5", QSSTRESN: "7.5", VISITNUM: "1"}
        - {QSSPID: aids, QSTESTCD: AIDS, QSCAT: SLEEP, QSTEST: Aids, QSORRES: Mask, QSSTRESN: "", VISITNUM: "1"}
        - {QSSPID: aids, QSTESTCD: AIDS, QSCAT: SLEEP, QSTEST: Aids, QSORRES: Tea, QSSTRESN: "", VISITNUM: "1"}
      suppqs.csv:
        - {QNAM: QSFULLNM, QVAL: "How many hours do you usually sleep on a working day?"}
        - {QNAM: QSRESCD, QVAL: "0"}
        - {QNAM: QSRESCD, QVAL: "1"}
        - {QNAM: QSRESCD, QVAL: "2"}
        - {QNAM: QSRESCD, QVAL: "3"}
  - to: [sdtm]
    inOrder: true
    rows:
      sv.csv: [{VISITNUM: "1"}, {VISITNUM: "2"}]
