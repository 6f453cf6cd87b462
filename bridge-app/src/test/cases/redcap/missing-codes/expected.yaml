title: Checkbox columns show which missing data codes a project has
runs:
  - to: [sdtm]
    onlyFindings: [{code: missing-codes-inferred, message: "UNK, -999,", setting: "In study.yaml: missingDataCodes."}]
    noFindings: [unknown-column, possible-missing-code]
    someRows:
      qs.csv: [{QSSPID: ctg, QSSTRESN: "450"}]
    dataLacks: [",-999,-999,", ",_999,"]
