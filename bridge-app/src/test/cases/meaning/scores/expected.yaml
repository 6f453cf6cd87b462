title: A choice's code is a score only where the source says so
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      qs.csv:
        - {QSSPID: stage, QSORRES: II, QSSTRESC: II, QSSTRESN: ""}
        - {QSSPID: naps, QSORRES: 2 - Often, QSSTRESC: "2", QSSTRESN: "2"}
        - {QSSPID: snore, QSORRES: Always (3), QSSTRESC: "3", QSSTRESN: "3"}
        - {QSSPID: falls, QSORRES: 1-2 times, QSSTRESC: 1-2 times, QSSTRESN: ""}
        - {QSSPID: coffee, QSORRES: "5", QSSTRESC: "5", QSSTRESN: "5"}
        # The calculation adds mood up, and only compares shift.
        - {QSSPID: mood, QSORRES: Low, QSSTRESC: "3", QSSTRESN: "3"}
        - {QSSPID: shift, QSORRES: Nights, QSSTRESC: Nights, QSSTRESN: ""}
        - {QSSPID: total, QSORRES: "4", QSSTRESC: "4", QSSTRESN: "4"}
    someRows:
      suppqs.csv: [{QNAM: QSRESCD, QVAL: "3"}]
