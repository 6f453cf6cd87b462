title: A value that looks like a missing-data code gets one finding, which leads to the study's codes
runs:
  - to: [sdtm]
    status: 1
    # 999 is a plausible count, -99 is within its field's range, and NA is a choice of its own.
    # The box 99 may be a new choice, so it does not make the weight 99 a missing value.
    onlyFindings:
      - {code: possible-missing-code, field: creat, value: "-999", setting: "In study.yaml: missingDataCodes."}
      - {code: possible-missing-code, field: creat, value: "-99.0"}
      - {code: possible-missing-code, field: job, value: UNK}
      - {code: out-of-range, field: weight, value: "9999", message: missing-data code, setting: "In study.yaml: missingDataCodes."}
      - {code: invalid-number, field: count, value: NASK, message: missing-data code, setting: "In study.yaml: missingDataCodes."}
      - {code: invalid-number, field: count, value: many, message: Write digits only, setting: ""}
      - {code: invalid-date, field: seen, value: ASKU, message: missing-data code}
      - {code: invalid-choice, field: grade, value: "-999", message: missing-data code}
    noFindings: [missing-codes-inferred]
    someRows:
      qs.csv: [{QSSPID: weight, QSSTRESN: "99"}]
    pageHolds: ['data-page="study" data-at="missingDataCodes"']
